type Path = readonly (string | number)[];

/**
 * A map whose keys are short lists. It is several times faster than joining each key into a string.
 */
export class PathMap<Value> {
  value?: Value;
  private branches?: Map<string | number, PathMap<Value>>;

  /** Finds or creates the node for a path. A new node has no value. */
  at(path: Path, depth = 0): PathMap<Value> {
    if (depth === path.length) return this;
    let branch = this.branches?.get(path[depth]!);
    if (!branch) (this.branches ??= new Map()).set(path[depth]!, (branch = new PathMap()));
    return branch.at(path, depth + 1);
  }

  entries(path: Path = [], found: [Path, Value][] = []): [Path, Value][] {
    if (this.value !== undefined) found.push([path, this.value]);
    for (const [part, branch] of this.branches ?? []) branch.entries([...path, part], found);
    return found;
  }
}
