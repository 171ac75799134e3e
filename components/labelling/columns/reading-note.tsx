import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import type { Correction, ReadingNote } from '@/server/formats/table/notes';

const KINDS = {
  question: ['bad', 'Question'],
  caution: ['warn', 'Check'],
  guessed: ['accent', 'Guessed'],
  unused: ['neutral', 'Not used'],
} as const;

interface NoteLineProps {
  note: ReadingNote;
  onCorrect: (correction: Correction) => void;
}

/** What the reader says about a column or a sheet, with a button for each other way to read it. */
export function NoteLine({ note: { kind, message, corrections }, onCorrect }: NoteLineProps) {
  const [tone, title] = KINDS[kind];
  return (
    <div className="flex flex-wrap items-center gap-x-2 gap-y-1 text-xs">
      <Badge tone={tone}>{title}</Badge>
      <span className="min-w-0 flex-1 basis-80">{message}</span>
      {corrections.map((correction) => (
        <Button key={correction.label} size="small" onClick={() => onCorrect(correction)}>
          {correction.label}
        </Button>
      ))}
    </div>
  );
}
