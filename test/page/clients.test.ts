import { S, script, testCases } from "../support/cases.ts";

const setting = (name: string, value: string, sent: string) =>
  script(`atp.response.setHeader(${JSON.stringify(name)}, ${JSON.stringify(value)})`, "", {
    headers: { [name.toLowerCase()]: sent },
  });

testCases("what a request holds beside atp.request", {
  "every value of a field": script(
    'a = atp.requestValues("a"); a.push(0); print(atp.requestValues("a").join(), atp.requestValues("b").length)',
    "1,20",
    { args: ["a=1", "a=2"] },
  ),
  "no field passes for a CGI variable": script('print(atp.requestValues("REMOTE_USER").length)', "0", {
    args: ["REMOTE_USER=root"],
  }),
  "no name is taken from atp.request": script("print(atp.request.cookie, atp.request.requestText)", "12", {
    args: ["cookie=1", "requestText=2"],
  }),
  "the body as text": script("print(atp.requestText())", "a=%C3%A9", { args: ["--post", "a=é"] }),
  "a cookie that was not sent": script('print(atp.cookie("constructor"))', "undefined"),
  "atp.log": script('atp.log("paid", 12, "a\\nb")', "", { warns: /page\.atp: paid 12 a b/ }),
});

testCases("atp.response.clear", {
  "drops the body and keeps the headers": {
    page: `é${S('atp.response.setHeader("X-A", 1); atp.response.clear()')}old${S("atp.response.clear()")}né`,
    out: "né",
    headers: { "x-a": "1" },
  },
  "lets a page turn to another type": {
    page: `<a href=\`1\`>${S('atp.response.clear(); atp.response.setHeader("Content-Type", "application/json")')}{"a":\`2\`}`,
    out: '{"a":2}',
  },
  "lets it turn back to HTML": {
    page: `${S('atp.response.setHeader("Content-Type", "text/csv"); a = "<"')}\`a\`${S('atp.response.clear(); atp.response.setHeader("Content-Type", "text/html")')}\`a\``,
    out: "&lt;",
  },
  "leaves a binary body whole": script(
    'print("x"); atp.response.clear(); atp.response.setHeader("Content-Type", "image/gif"); print("\\xff\\x00")',
    Uint8Array.of(255, 0),
  ),
});

testCases("a header beyond ASCII", {
  "a URL": setting("Location", "/café.atp", "/caf%C3%A9.atp"),
  "text beyond Latin-1 is encoded whole": setting("X-City", "Łódź", "%C5%81%C3%B3d%C5%BA"),
  "a file's name": setting(
    "Content-Disposition",
    'attachment; filename="Müller (1).csv"; size=3',
    `attachment; filename="Muller (1).csv"; filename*=UTF-8''M%C3%BCller%20%281%29.csv; size=3`,
  ),
  "a file's name without quotes": setting(
    "Content-Disposition",
    "inline;filename=日本.pdf",
    `inline; filename="__.pdf"; filename*=UTF-8''%E6%97%A5%E6%9C%AC.pdf`,
  ),
});
