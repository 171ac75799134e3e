const BULLET = /^\s*[-*•]\s+/;

/** Plain text, in which lines that start with a dash are shown as a list. */
export function Prose({ text }: { text: string }) {
  return text.split(/\n\s*\n/).map((block, at) => {
    const lines = block.split('\n');
    if (!lines.every((line) => BULLET.test(line))) {
      return (
        <p key={at} className="leading-relaxed wrap-anywhere whitespace-pre-wrap">
          {block}
        </p>
      );
    }
    return (
      <ul key={at} className="list-disc space-y-1 pl-5 leading-relaxed">
        {lines.map((line, index) => (
          <li key={index}>{line.replace(BULLET, '')}</li>
        ))}
      </ul>
    );
  });
}
