// The sizes of the panes: dividers to drag, and buttons that give one pane the whole page.

import { byId, onToggle } from "./dom";
import { preference, setPreference } from "./storage";

const [least, most] = [15, 80];

/** A divider sets the share, in percent, of the pane to its right or beneath it. The style sheet does the rest. */
function offerDivider(pane: string, usualShare: number): void {
  const divider = byId(`divide-${pane}`);
  const panes = byId("panes");
  const upright = divider.getAttribute("aria-orientation") === "vertical";
  let share = 0;
  const show = (wanted: number) => {
    share = Math.min(Math.max(wanted, least), most);
    panes.style.setProperty(`--${pane}`, `${share}%`);
    divider.setAttribute("aria-valuenow", share.toFixed());
  };
  const choose = (wanted: number) => {
    show(wanted);
    setPreference(`pane.${pane}`, share.toFixed(1));
  };
  show(Number(preference(`pane.${pane}`)) || usualShare);

  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { right, bottom, width, height } = panes.getBoundingClientRect();
    choose(100 * (upright ? (right - clientX) / width : (bottom - clientY) / height));
  };
  divider.ondblclick = () => choose(usualShare);
  divider.onkeydown = (event) => {
    const change = { ArrowLeft: 3, ArrowUp: 3, ArrowRight: -3, ArrowDown: -3 }[event.key];
    if (change === undefined) return;
    event.preventDefault();
    choose(share + change);
  };
}

export function offerPanes(): void {
  offerDivider("side", 36);
  offerDivider("console", 38);
  for (const pane of ["console", "inspector"]) {
    onToggle(`maximise-${pane}`, (pressed) => byId(pane).classList.toggle("maximised", pressed));
  }
}
