/** For the panel's shadow root. An important rule of the host outranks every rule of the page. */
export const STYLE = `
:host {
  all: initial !important;
  display: contents !important;
  color-scheme: light dark !important;
}
#layer { display: contents; }
#layer[popover] { all: unset; position: fixed; }
#layer[popover] #room { display: none; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid light-dark(#2563c9, #7db1ff); outline-offset: -2px; }
button, section {
  position: fixed;
  z-index: 2147483000;
  border: 1px solid light-dark(#c9d0d8, #454b54);
  background: light-dark(#fff, #121212);
  color: light-dark(#12805a, #42d392);
}
button {
  right: 12px;
  bottom: 12px;
  display: grid;
  place-items: center;
  width: 36px;
  height: 36px;
  padding: 0;
  border-radius: 50%;
  box-shadow: 0 1px 6px rgb(0 0 0 / 25%);
  cursor: pointer;
}
button[aria-expanded='true'] { bottom: calc(min(var(--height), 100vh - 56px) + 8px); }
svg { width: 20px; fill: none; stroke: currentColor; stroke-width: 3; stroke-linecap: round; }
button[aria-expanded='true'] .bars, button[aria-expanded='false'] .cross { display: none; }
section {
  inset: auto 0 0;
  display: flex;
  flex-direction: column;
  height: min(var(--height), 100vh - 56px);
  border-width: 1px 0 0;
}
#room { height: min(var(--height), 100vh - 56px); }
[role='separator'] {
  flex: none;
  height: 9px;
  background: linear-gradient(#8894a1, #8894a1) center / 40px 3px no-repeat;
  cursor: ns-resize;
  touch-action: none;
}
iframe { flex: 1; width: 100%; min-height: 0; border: 0; }
@media print { button, section, #room { display: none; } }
`
