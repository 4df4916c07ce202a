/** The part of saxen in use. The package ships no types. */
declare module 'saxen' {
  export class Parser {
    on(
      event: 'openTag',
      handler: (tag: string, attributes: () => Record<string, string> | false) => void,
    ): void;
    on(event: 'closeTag' | 'text' | 'cdata', handler: (text: string) => void): void;
    on(event: 'error', handler: (error: Error) => void): void;
    parse(xml: string): void;
  }
}
