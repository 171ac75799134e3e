type Path = readonly (string | number)[];

/** A map whose keys are short lists. It is several times quicker than making a text of each. */
export class PathMap<Value> {
  value?: Value;
  private branches?: Map<string | number, PathMap<Value>>;

  /** The place of a path, which has no value until one is set. */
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
