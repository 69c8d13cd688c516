const SECTION = `<section><h2>Terms of the account</h2><p>Interest is worked out each day on the cleared balance, and paid on the last working day of the month. Tell us at once if a card is lost, and we will stop it.</p><ul><li><a href="/rates">Rates and charges</a></li><li><a href="/help">Help with this page</a></li></ul></section>`;

export const FIXED_TEMPLATE = `<main><h1>Hello, {{data.name}}</h1>${SECTION.repeat(48)}<p>You have {{data.count}} messages.</p>${SECTION.repeat(48)}<footer>Signed in as {{data.name}}</footer></main>`;

/** The table as the guide's own samples would write it: helper functions, implicit globals and no text in the clear. */
export const PRINTED_PAGE = `<SERVER>
function printCell(value) {
  atp.print("<td>" + atp.escapeHTML(value) + "</td>");
}
function printRow(row) {
  atp.print('<tr data-kind="', atp.escapeHTML(row.kind), '">');
  printCell(row.id);
  printCell(row.name);
  printCell(row.note);
  printCell(row.stock);
  atp.print("</tr>");
}
data = nextData();
atp.print("<main><h1>" + atp.escapeHTML(data.title) + "</h1><table><tbody>");
for (i = 0; i < data.rows.length; i++) printRow(data.rows[i]);
atp.print("</tbody></table></main>");
</SERVER>`;

/** Many short values, in attributes, a URL and script. Svelte and Marko take no text with values in a handler. */
export const FORM_TEMPLATE = `<main><form method="post" action="/order.atp?id={{data.id}}">{{#each data.fields as field}}<p><label for="{{field.name}}">{{field.label}}</label><input id="{{field.name}}" name="{{field.name}}" class="{{field.kind}}" value="{{field.value}}" size="{{field.count}}" onchange="check('{{field.name}}', {{field.count}})"><a href="{{field.help}}">?</a></p>{{/each}}</form></main>`;
