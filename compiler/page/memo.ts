type Questions = Record<string, (...args: never[]) => unknown>;
type Asked = Map<string, { method: string; args: never[]; answer: unknown }>;

/** The results of some work that depends on its surroundings only through the questions that it asks. */
export class Memo<T> {
  readonly #results: { asked: Asked; result: T }[] = [];

  /** An earlier result, if all that it asked has the same answer now; else a new one. */
  get<Q extends object>(given: Q, work: (questions: Q) => T): T {
    const questions = given as Questions;
    const holds = (asked: Asked): boolean => {
      for (const { method, args, answer } of asked.values()) if (questions[method](...args) !== answer) return false;
      return true;
    };
    const known = this.#results.findLast(({ asked }) => holds(asked));
    if (known) return known.result;
    const asked: Asked = new Map();
    const noting: Questions = {};
    for (const method of Object.keys(questions)) {
      // Not assigned where it is made: V8 would put it in its old space, and it holds the whole result.
      const note = (...args: never[]): unknown => {
        const answer = questions[method](...args);
        asked.set(`${method} ${args[0]} ${args[1]}`, { method, args, answer });
        return answer;
      };
      noting[method] = note;
    }
    const result = work(noting as Q);
    this.#results.push({ asked, result });
    return result;
  }
}
