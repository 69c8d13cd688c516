/** A name or a group in an element's declaration. `repeat` is `?`, `*`, `+` or empty. */
export type Particle = { repeat: string } & ({ name: string } | { parts: Particle[]; isChoice: boolean });

/** A point in a model. One with a name takes that element to go on; one without goes on freely. */
interface Point {
  name?: string;
  next: Point[];
}

/** What the states of one model share. */
interface Model {
  end: Point;
  /** By the point that follows the last child, so that a loop comes back to a known state. */
  states: Map<Point, ModelState>;
  /** Is told the size of each new state: a model can have states by the square of its length. */
  charge(bytes: number): void;
}

const POINTER_BYTES = 8;

/** How far an element's children have come through its model. Steps are worked out once, when first taken. */
export class ModelState {
  readonly #points: Point[] = [];
  readonly #model: Model;
  readonly #steps = new Map<string, ModelState | undefined>();
  readonly canEnd: boolean;

  static start(particle: Particle, charge: Model["charge"]): ModelState {
    const end: Point = { next: [] };
    return new ModelState([link(particle, end)], { end, states: new Map(), charge });
  }

  private constructor(from: Point[], model: Model) {
    const reached = new Set(from);
    for (const point of reached) {
      if (point.name) this.#points.push(point);
      else for (const next of point.next) reached.add(next);
    }
    this.canEnd = reached.has(model.end);
    this.#model = model;
    model.charge(this.#points.length * POINTER_BYTES);
  }

  /** The names that may come next. */
  get expected(): string[] {
    return [...new Set(this.#points.map(({ name }) => name!))];
  }

  /** Undefined if no such element may come next. */
  after(name: string): ModelState | undefined {
    if (!this.#steps.has(name)) this.#steps.set(name, this.#step(name));
    return this.#steps.get(name);
  }

  #step(name: string): ModelState | undefined {
    const matched = this.#points.filter((point) => point.name === name);
    if (matched.length === 0) return undefined;
    // XML asks for models in which only one point can match. Others work too, but slower.
    const only = matched.length === 1 ? matched[0].next[0] : undefined;
    const state =
      (only && this.#model.states.get(only)) ??
      new ModelState(
        matched.flatMap(({ next }) => next),
        this.#model,
      );
    if (only) this.#model.states.set(only, state);
    return state;
  }
}

/** Gives the point from which `particle` leads to `after`. */
function link(particle: Particle, after: Point): Point {
  const { repeat } = particle;
  const exit: Point = repeat === "*" || repeat === "+" ? { next: [after] } : after;
  let entry: Point;
  if ("name" in particle) entry = { name: particle.name, next: [exit] };
  else if (particle.isChoice) entry = { next: particle.parts.map((part) => link(part, exit)) };
  else entry = particle.parts.reduceRight((rest, part) => link(part, rest), exit);
  if (exit !== after) exit.next.push(entry);
  return repeat === "*" || repeat === "?" ? { next: [entry, after] } : entry;
}
