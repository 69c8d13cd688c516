// Every export of this module is a global of every page. Pages call async functions without `await`.

export function greeting(name: string): string {
  return `Hello, ${name}!`;
}
