'use client';
import { Check, Copy } from 'lucide-react';
import { useRef, useState } from 'react';
import { toast } from 'sonner';
import { Button } from './button';

export function Code({ children }: { children: string }) {
  return (
    <pre className="rounded-md bg-sunken px-3 py-2 font-mono text-xs leading-relaxed wrap-anywhere whitespace-pre-wrap">
      {children}
    </pre>
  );
}

/** A link, token or checkpoint that someone has to take away. */
export function Copyable({ label, text }: { label: string; text: string }) {
  const [copied, setCopied] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  async function copy() {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    } catch {
      // Over plain HTTP there is no clipboard API, but the older command still copies a selection.
      const isDone = document.execCommand('copy');
      setCopied(isDone);
      if (!isDone) toast('The text is selected. Copy it with Ctrl+C, or ⌘C on a Mac.');
    }
  }
  return (
    <div className="flex gap-2">
      <input
        ref={field}
        readOnly
        aria-label={label}
        value={text}
        className="min-w-0 flex-1 rounded-md bg-sunken px-3 font-mono text-xs"
      />
      <Button icon={copied ? Check : Copy} onClick={() => void copy()}>
        {copied ? 'Copied' : 'Copy'}
      </Button>
    </div>
  );
}
