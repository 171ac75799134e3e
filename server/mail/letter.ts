/** The one layout of every mail, as plain text and as HTML. Nothing in it is loaded from elsewhere. */

interface LetterSection {
  /** Small words above the heading, such as the name of a workspace. */
  readonly label?: string;
  readonly heading: string;
  readonly paragraphs: readonly string[];
  readonly action: { readonly label: string; readonly url: string };
}

export interface Letter {
  readonly subject: string;
  readonly sections: readonly LetterSection[];
  /** Says why the mail was sent. */
  readonly footer: string;
  readonly settingsUrl?: string;
}

const SETTINGS_LABEL = 'Choose when you get mail';

const escapeHtml = (text: string) =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export function writeText({ sections, footer, settingsUrl }: Letter): string {
  const parts = sections.map(({ label, heading, paragraphs, action }) =>
    [
      label ? `${label}\n${heading}` : heading,
      ...paragraphs,
      `${action.label}:\n${action.url}`,
    ].join('\n\n'),
  );
  const settings = settingsUrl ? `\n${SETTINGS_LABEL}: ${settingsUrl}` : '';
  return `${parts.join('\n\n\n')}\n\n-- \n${footer}${settings}\n`;
}

const STYLE = {
  page: 'margin:0;padding:24px 12px;background:#f6f6f4;color:#1c1c1f;font:15px/1.5 -apple-system,Segoe UI,Helvetica,Arial,sans-serif',
  column: 'max-width:560px;margin:0 auto;overflow-wrap:anywhere',
  card: 'margin:12px 0;padding:20px;background:#ffffff;border:1px solid #e2e2df;border-radius:8px',
  small: 'margin:0;font-size:13px;color:#5c5c66',
  heading: 'margin:0 0 12px;font-size:17px;line-height:1.35',
  paragraph: 'margin:0 0 12px;white-space:pre-wrap',
  button:
    'display:inline-block;padding:9px 16px;border-radius:6px;background:#0e6570;color:#ffffff;font-weight:600;text-decoration:none',
};

function writeSection({ label, heading, paragraphs, action }: LetterSection): string {
  return [
    `<div style="${STYLE.card}">`,
    label ? `<p style="${STYLE.small}">${escapeHtml(label)}</p>` : '',
    `<h2 style="${STYLE.heading}">${escapeHtml(heading)}</h2>`,
    ...paragraphs.map((text) => `<p style="${STYLE.paragraph}">${escapeHtml(text)}</p>`),
    `<a href="${escapeHtml(action.url)}" style="${STYLE.button}">${escapeHtml(action.label)}</a>`,
    '</div>',
  ].join('\n');
}

export function writeHtml({ subject, sections, footer, settingsUrl }: Letter): string {
  const settings = settingsUrl
    ? ` <a href="${escapeHtml(settingsUrl)}" style="color:inherit">${SETTINGS_LABEL}</a>.`
    : '';
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeHtml(subject)}</title></head>`,
    `<body style="${STYLE.page}"><div style="${STYLE.column}">`,
    '<p style="margin:0;font-weight:700">Precedent</p>',
    ...sections.map(writeSection),
    `<p style="${STYLE.small}">${escapeHtml(footer)}${settings}</p>`,
    '</div></body></html>',
  ].join('\n');
}
