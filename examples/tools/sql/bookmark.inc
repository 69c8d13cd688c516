<details `field("label") ? "open" : ""`>
  <summary>Bookmark</summary>
  <div class="row">
    <label>Label <input name="label" value="`field("label")`" size="28"></label>
    <button class="quiet" name="action" value="bookmark">Prepare to Bookmark</button>
  </div>
  <p class="hint">The address then holds all that is on this form, and the label is its title.</p>
</details>
