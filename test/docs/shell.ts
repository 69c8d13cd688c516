import { parse } from "shell-quote";

/** The words of each command in a script, without `npx` and the variables that it is given. */
export function commandsIn(script: string): string[][] {
  const commands: string[][] = [];
  for (const line of script.replace(/\\\n/g, " ").split("\n")) {
    commands.push([]);
    let isRedirected = false;
    for (const word of parse(line.replace(/^\$ |\$\{(?!\w+\})/g, ""), (name) => `$${name}`)) {
      if (isRedirected) isRedirected = false;
      else if (typeof word === "string") commands.at(-1)!.push(word);
      else if ("pattern" in word) commands.at(-1)!.push(word.pattern);
      else if ("op" in word && /[<>]/.test(word.op)) isRedirected = true;
      else commands.push([]);
    }
  }
  return commands.flatMap((words) => {
    const start = words.findIndex((word) => !/^(npx$|\w+=)/.test(word));
    return start < 0 ? [] : [words.slice(start)];
  });
}
