/** A name or a group in an element's declaration. `repeat` is `?`, `*`, `+` or empty. */
export type Particle = { repeat: string } & ({ name: string } | { parts: Particle[]; isChoice: boolean });

/** A point in a model. One with a name takes that element to go on; one without goes on freely. */
interface Point {
  name?: string;
  next: Point[];
}

/** How far an element's children have come through its model. Steps are worked out once, when first taken. */
export class ModelState {
  readonly #points: Point[] = [];
  readonly #end: Point;
  readonly #steps = new Map<string, ModelState | undefined>();
  /** The model's states, by the point that the last child matched, so that a loop comes back to a known state. */
  readonly #known: Map<Point, ModelState>;
  readonly canEnd: boolean;

  static start(particle: Particle): ModelState {
    const end: Point = { next: [] };
    return new ModelState([link(particle, end)], end, new Map());
  }

  private constructor(from: Point[], end: Point, known: Map<Point, ModelState>) {
    const reached = new Set(from);
    for (const point of reached) {
      if (point.name) this.#points.push(point);
      else for (const next of point.next) reached.add(next);
    }
    this.canEnd = reached.has(end);
    this.#end = end;
    this.#known = known;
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
      (only && this.#known.get(only)) ??
      new ModelState(
        matched.flatMap(({ next }) => next),
        this.#end,
        this.#known,
      );
    if (only) this.#known.set(only, state);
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
