/** The input or a setting is at fault. The message names the place and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
