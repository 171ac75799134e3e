const MOST_NAMED = 6;

/** As in "release 1" and "releases 1, 2 and 5". */
export function nameReleases(releases: readonly number[]): string {
  if (releases.length === 1) return `release ${releases[0]}`;
  if (releases.length > MOST_NAMED)
    return `${releases.length} releases, from ${releases[0]} to ${releases.at(-1)}`;
  return `releases ${releases.slice(0, -1).join(', ')} and ${releases.at(-1)}`;
}
