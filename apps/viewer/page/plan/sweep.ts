import { find } from '../dom.js';

/** Lets the reader choose among a sweep's points. */
export function showSweep(show: (point: number) => void): void {
  const marks = document.querySelectorAll<HTMLElement | SVGElement>('#sweep [data-point]');

  function choose(point: number): void {
    for (const mark of marks) {
      mark.setAttribute('aria-current', String(Number(mark.dataset.point) === point));
    }
    for (const slot of document.querySelectorAll('.per-plan')) {
      const { content } = slot.querySelectorAll('template')[point];
      find(slot, 'div').replaceChildren(content.cloneNode(true));
    }
    // Scrolls the table alone, where scrollIntoView would move the page too.
    const scroller = find(document, '#sweep .scroller');
    const { offsetTop } = scroller.querySelectorAll<HTMLElement>('tbody tr')[point];
    const below = offsetTop - scroller.scrollTop;
    if (below < 0 || below > 0.9 * scroller.clientHeight) {
      scroller.scrollTop = offsetTop - scroller.clientHeight / 2;
    }
    show(point);
  }

  for (const mark of marks) {
    (mark.closest('tr') ?? mark).addEventListener('click', () =>
      choose(Number(mark.dataset.point)),
    );
  }
  choose(Number(find(document, '#sweep').dataset.first));
}
