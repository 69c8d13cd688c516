<script>
// Conveniences only: every tool works without them.

for (const code of document.querySelectorAll("pre.code")) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
  button.className = "copy quiet";
  button.setAttribute("aria-live", "polite");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(code);
      button.textContent = "Selected";
    }
  });
  button.addEventListener("blur", () => (button.textContent = "Copy"));
  code.before(button);
}

document.addEventListener("keydown", (event) => {
  const { key, ctrlKey, metaKey, target } = event;
  // Enter in a bookmark's label must not press Run.
  const scope = ctrlKey || metaKey ? target.form : target.matches("input") && target.closest("details");
  const button = key === "Enter" && scope && scope.querySelector("button:not([type=button])");
  if (!button) return;
  event.preventDefault();
  button.click();
});
</script>
