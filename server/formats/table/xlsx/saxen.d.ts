/** The part of saxen that we use. The package has no types of its own. */
declare module 'saxen' {
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, getAttributes: () => Record<string, string | undefined>) => void,
    ): void;
    on(event: 'closeTag' | 'text' | 'cdata', listener: (text: string) => void): void;
    parse(xml: string): void;
  }
}
