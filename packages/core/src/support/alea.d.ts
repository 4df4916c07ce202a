// seedrandom's index also loads Node's crypto, so the generator is imported by its own file.
declare module 'seedrandom/lib/alea.js' {
  export default function alea(seed: string): { double(): number };
}
