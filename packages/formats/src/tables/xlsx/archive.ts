import { InputError } from '@roundtable/metrics';
import { unzipSync } from 'fflate';
import { Parser } from 'saxen';
import { fileLimits } from '../../bytes/bytes.js';
import type { NamedBytes } from '../../reading.js';
import { checkLimit } from '../../wording.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Tags come without their namespace prefix. Attributes are parsed only when asked for. */
export interface XmlHandlers {
  open(tag: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

/** The XML parts of a workbook, each unpacked only when it is read. */
export class Archive {
  readonly name: string;
  readonly #bytes: Uint8Array;
  #unpacked = 0;

  constructor({ name, bytes }: NamedBytes) {
    this.name = name;
    this.#bytes = bytes;
  }

  /** Streams a part through the handlers. False if there is no such part. */
  read(path: string, handlers: XmlHandlers): boolean {
    const part = this.#unpack(path);
    if (part === undefined) return false;
    const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
    const parser = new Parser();
    parser.on('openTag', (tag, attributes) => handlers.open(local(tag), () => attributes() || {}));
    parser.on('closeTag', (tag) => handlers.close?.(local(tag)));
    parser.on('text', (text) => handlers.text?.(decodeEntities(text)));
    parser.on('cdata', (text) => handlers.text?.(text));
    parser.on('error', (cause) => {
      throw this.damaged(cause);
    });
    const isUtf16 = part[0] === 0xff && part[1] === 0xfe;
    parser.parse(new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8').decode(part));
    return true;
  }

  damaged(cause?: unknown): InputError {
    return new InputError(
      `${this.name} is not an xlsx workbook, or is damaged. Save it again as xlsx or as CSV.`,
      { cause },
    );
  }

  #unpack(path: string): Uint8Array | undefined {
    try {
      // fflate unpacks into a buffer of the declared size and no further, so that is the bound.
      const parts = unzipSync(this.#bytes, {
        filter: ({ name, size, originalSize }) => {
          if (name.replaceAll('\\', '/').toLowerCase() !== path.toLowerCase()) return false;
          this.#unpacked += Math.max(size, originalSize);
          checkLimit(this.name, this.#unpacked, fileLimits.unpackedBytes, 'unpacked bytes');
          return true;
        },
      });
      return Object.values(parts)[0];
    } catch (cause) {
      throw cause instanceof InputError ? cause : this.damaged(cause);
    }
  }
}

const ENTITIES: Attributes = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** saxen's own decoder breaks characters beyond U+FFFF. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name, code) => {
    const point = Number(`0${code}`);
    return ENTITIES[name] ?? (point <= 0x10ffff ? String.fromCodePoint(point) : whole);
  });
}
