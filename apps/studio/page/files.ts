// The chosen files, and what each is for.
import { FILE_ROLES } from '../src/labels.js';
import type { ChosenFile, FileRole, Question } from '../src/types.js';
import { removeButton } from './controls.js';
import { element, find } from './viewer.js';

export type Files = Partial<Question['files']>;

const ROLES = Object.keys(FILE_ROLES) as FileRole[];
const SHAPEFILE_PART = /\.(dbf|prj|cpg|shx|qmd|sbn|sbx)$/i;
/** The first that fits a file's name gives its role. */
const HINTS: readonly [FileRole, RegExp][] = [
  ['roads', /\.(osm|pbf)(\.gz)?$|^(roads|streets)\b/i],
  ['input', /matrix|distance|times|pairs/i],
  ['suppliers', /supplier/i],
  ['keepSites', /^(?=.*(existing|kept|keep))(?=.*(site|depot|warehouse|facilit))/i],
  ['sites', /site|depot|candidate|warehouse|facilit/i],
];

const stemOf = ({ name }: File): string => name.replace(/\.[^.]*$/, '').toLowerCase();
const hintOf = ({ file }: ChosenFile): FileRole | undefined =>
  HINTS.find(([, pattern]) => pattern.test(file.name))?.[0];

export class FileList {
  private files: Files = {};
  private lastId = 0;
  private copying: Promise<unknown> = Promise.resolve();

  /** `isNew` tells that the places were replaced. */
  constructor(
    private readonly onChange: (isNew: boolean) => void,
    private readonly onError: (error: unknown) => void,
  ) {
    for (const input of document.querySelectorAll<HTMLInputElement>('input[type="file"]')) {
      input.addEventListener('change', () => {
        this.take([...(input.files ?? [])], input.id === 'add-file');
        // Choosing the same file again, once it is corrected, must count as a change.
        input.value = '';
      });
    }
    addEventListener('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.add('dragging');
    });
    addEventListener('dragleave', () => document.body.classList.remove('dragging'));
    addEventListener('drop', (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      document.body.classList.remove('dragging');
      this.take(
        [...event.dataTransfer.files],
        event.target instanceof Element && !!event.target.closest('#add'),
      );
    });
  }

  /** Waits for files that are still being taken in. */
  async current(): Promise<Files> {
    await this.copying;
    return this.files;
  }

  take(given: readonly File[], isAdded = false): void {
    if (given.length === 0) return;
    this.copying = this.copying.then(() => this.assign(given, isAdded)).catch(this.onError);
  }

  private async assign(given: readonly File[], isAdded: boolean): Promise<void> {
    // A browser refuses to read a file again once it has changed on disk.
    const copies = await Promise.all(
      given.map(async (file) => new File([await file.arrayBuffer()], file.name)),
    );
    const belongsTo = (part: File, main: File): boolean =>
      SHAPEFILE_PART.test(part.name) && /\.shp$/i.test(main.name) && stemOf(part) === stemOf(main);
    const chosen = copies
      .filter((part) => !copies.some((main) => belongsTo(part, main)))
      .map((file) => ({
        id: ++this.lastId,
        file,
        siblings: copies.filter((part) => belongsTo(part, file)),
      }));
    const files: Files = isAdded ? { ...this.files } : {};
    const isSide = (one: ChosenFile): boolean => (hintOf(one) ?? 'input') !== 'input';
    const input =
      chosen.find((one) => hintOf(one) === 'input') ??
      chosen.find((one) => !isSide(one)) ??
      chosen[0];
    const assigned: Partial<Record<FileRole, ChosenFile>> = { input, ...files };
    // Beside a matrix, a second table more likely holds the clients than the sites.
    const spare: FileRole[] =
      assigned.input && hintOf(assigned.input) === 'input'
        ? ['clients', 'sites']
        : ['sites', 'clients'];
    const others = chosen.filter((one) => one !== assigned.input);
    for (const one of [...others.filter(isSide), ...others.filter((one) => !isSide(one))]) {
      const more: FileRole[] = hintOf(one) === 'sites' ? ['moreSites'] : [];
      const role = [hintOf(one), ...more, ...spare, ...ROLES].find(
        (free) => free && !assigned[free],
      );
      if (!role)
        throw new Error(
          `There is no use left for "${one.file.name}". Give at most ${ROLES.length} files.`,
        );
      assigned[role] = one;
    }
    this.set(assigned);
  }

  private set(files: Files): void {
    const isNew = files.input !== this.files.input;
    this.files = Object.fromEntries(Object.entries(files).filter(([, chosen]) => chosen));
    const rows = ROLES.flatMap((role) => this.rowOf(role) ?? []);
    find(document, '#files').replaceChildren(...rows);
    find(document, '#add').hidden = rows.length === 0;
    document.body.classList.toggle('has-files', rows.length > 0);
    this.onChange(isNew);
  }

  private rowOf(role: FileRole): HTMLElement | undefined {
    const chosen = this.files[role];
    if (!chosen) return undefined;
    const { name } = chosen.file;
    const options = ROLES.map((each) => new Option(FILE_ROLES[each], each, false, each === role));
    const menu = element('select', '', ...options);
    menu.id = `file-${chosen.id}`;
    menu.ariaLabel = `What ${name} holds`;
    menu.addEventListener('change', () => {
      const wanted = ROLES[menu.selectedIndex];
      this.set({ ...this.files, [role]: this.files[wanted], [wanted]: chosen });
      find(document, `#${menu.id}`).focus();
    });
    const remove = removeButton(name, () => {
      this.set({ ...this.files, [role]: undefined });
      find(document, '#set-input').focus();
    });
    return element('li', '', element('strong', '', name), menu, remove);
  }
}
