/** What comes before the excerpt in the reason of a "mentions" condition. */
const EXCERPT_STARTS = ', in “';

/** A reason, with the words that a "mentions" condition found highlighted. They stand between « and ». */
export function ReasonText({ reason }: { reason: string }) {
  const start = reason.indexOf(EXCERPT_STARTS);
  if (start < 0) return reason;
  const pieces = reason.slice(start).split(/«([^«»]*)»/);
  return (
    <>
      {reason.slice(0, start)}
      {pieces.map((piece, at) =>
        at % 2 === 0 ? (
          piece
        ) : (
          <mark
            key={at}
            className="rounded-sm bg-warn-soft px-0.5 font-semibold text-ink ring-1 ring-warn/40"
          >
            {piece}
          </mark>
        ),
      )}
    </>
  );
}
