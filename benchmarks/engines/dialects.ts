/** How one engine spells the parts of a workload's template. */
interface Dialect {
  start?: string;
  end?: string;
  text?(text: string): string;
  value(path: string): string;
  each(list: string, item: string): string;
  endEach: string;
}

const loop = (list: string, item: string): string =>
  `for (var i = 0; i < ${list}.length; i++) { var ${item} = ${list}[i];`;
const ejsLike: Dialect = {
  value: (path) => `<%= ${path} %>`,
  each: (list, item) => `<% ${loop(list, item)} %>`,
  endEach: "<% } %>",
};

const DIALECTS = {
  atp: {
    start: "<SERVER>var data = nextData();</SERVER>",
    value: (path) => `\`${path}\``,
    each: (list, item) => `<SERVER>${loop(list, item)}</SERVER>`,
    endEach: "<SERVER>}</SERVER>",
  },
  eta: ejsLike,
  ejs: ejsLike,
  pug: {
    start: "- var data = self\n| ",
    value: (path) => `#{${path}}`,
    each: (list, item) => `\n- ${loop(list, item)}\n| `,
    endEach: "\n- }\n| ",
  },
  handlebars: {
    value: (path) => `{{${path.split(".")[1]}}}`,
    each: (list) => `{{#each ${list.split(".")[1]}}}`,
    endEach: "{{/each}}",
  },
  svelte: {
    start: "<script>let { data } = $props();</script>",
    value: (path) => `{${path}}`,
    each: (list, item) => `{#each ${list} as ${item}}`,
    endEach: "{/each}",
  },
  marko: {
    value: (path) => `\${${path.replace(/^data/, "input")}}`,
    each: (list, item) => `<for|${item}| of=${list.replace(/^data/, "input")}>`,
    endEach: "</for>",
  },
  concatenation: {
    start: 'let html = "";\nhtml += ""',
    end: ";\nreturn html;",
    text: (text) => ` + ${JSON.stringify(text)}`,
    // Whoever writes this by hand knows which values are numbers.
    value: (path) => (/\.(id|stock|count)$/.test(path) ? ` + ${path}` : ` + escape(${path})`),
    each: (list, item) => `;\n${loop(list, item)}\nhtml += ""`,
    endEach: ';\n}\nhtml += ""',
  },
} satisfies Record<string, Dialect>;

export function translate(template: string, name: keyof typeof DIALECTS): string {
  const { start = "", end = "", text = String, value, each, endEach }: Dialect = DIALECTS[name];
  const parts = template.split(/\{\{(.*?)\}\}/).map((part, i) => {
    if (i % 2 === 0) return part && text(part);
    const [, list, item] = /^#each (\S+) as (\w+)$/.exec(part) ?? [];
    return list ? each(list, item) : part === "/each" ? endEach : value(part);
  });
  const source = start + parts.join("") + end;
  // An attribute of Marko's takes an expression, not text with a placeholder.
  return name === "marko" ? source.replace(/="\$\{([\w.]+)\}"/g, "=$1") : source;
}
