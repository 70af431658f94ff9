/** The fixed text of the page. Nothing from a mesh is ever put into it. */

const STYLE = `
* { box-sizing: border-box; }
[hidden], #tip:empty { display: none !important; }
body { display: flex; height: 100vh; margin: 0; background: var(--paper); color: var(--ink);
  font: 14px/1.4 system-ui, sans-serif; --line: color-mix(in srgb, var(--faint) 30%, transparent); }
aside { display: flex; flex-direction: column; gap: 16px; flex: none; width: 290px; padding: 18px;
  overflow-y: auto; border-right: 1px solid var(--line); }
main { display: flex; flex: 1; min-width: 0; }
#stage { position: relative; flex: 1; overflow: hidden; }
canvas { position: absolute; width: 100%; height: 100%; cursor: grab; touch-action: none; }
h1 { margin: 0; font-size: 17px; overflow-wrap: anywhere; }
h2 { display: flex; justify-content: space-between; align-items: center; margin: 0 0 6px;
  font-size: 13px; }
p { margin: 0; }
p, small, output { color: var(--faint); font-size: 12px; font-weight: normal; }
footer { display: grid; gap: 6px; margin-top: auto; }
button, select { padding: 3px 9px; border: 1px solid var(--line); border-radius: 5px;
  background: var(--paper); color: inherit; font: inherit; font-weight: normal; cursor: pointer; }
button:hover { background: var(--line); }
input { accent-color: #4e86c8; }
input[type=text] { width: 100%; min-width: 0; padding: 3px 6px; border: 1px solid var(--line);
  border-radius: 5px; background: var(--paper); color: inherit; font: inherit; }
input[aria-invalid=true] { border-color: #de5a5a; }
#scale { margin: 6px 0 0; font-size: 12px; }
#cut-at { width: 110px; font-weight: normal; }
#field, #step { width: 100%; margin: 0; }
#cut { flex: 1; min-width: 0; }
#legend { max-height: 42vh; margin: 0 -6px; overflow-y: auto; }
.row { display: flex; align-items: center; gap: 8px; margin-bottom: 6px; white-space: nowrap; }
.group { display: flex; align-items: center; gap: 8px; width: 100%; padding: 3px 6px; border: 0;
  text-align: left; white-space: nowrap; }
.group i { flex: none; width: 14px; height: 14px; border: 2px solid; border-radius: 3px;
  background: currentColor; }
.group span { flex: 1; overflow: hidden; text-overflow: ellipsis; }
.group[aria-pressed=false] i { background: none; }
.group[aria-pressed=false] span { color: var(--faint); text-decoration: line-through; }
#tip { position: absolute; top: 0; left: 0; padding: 2px 8px; border: 1px solid var(--line);
  border-radius: 5px; background: var(--paper); pointer-events: none; white-space: pre; }
#key { flex: none; width: 140px; padding: 18px 10px; overflow-wrap: anywhere; }
#ramp { position: relative; width: 20px; height: min(280px, 50vh); margin-top: 14px; }
#ramp span { position: absolute; left: 27px; translate: 0 50%; font-size: 13px; white-space: pre; }
@media (max-width: 640px) {
  body { flex-direction: column-reverse; }
  main { min-height: 0; }
  #key { width: 96px; padding: 10px 6px; font-size: 12px; }
  #ramp { width: 14px; height: 36vh; }
  #ramp span { left: 19px; font-size: 11px; }
  aside { width: auto; height: 42vh; border: 0; }
}`;

/**
 * The policy lets the page load nothing, from anywhere. Without `autocomplete="off"`, a browser
 * that comes Back puts the old settings into the controls of a fresh picture.
 */
export const MARKUP = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<title>meshpipe</title>
<link rel="icon" href="data:,">
<style>${STYLE}
</style>
<aside>
  <header><h1 id="title"></h1><p id="summary"></p></header>
  <section>
    <h2>Groups <button id="show-all">Show all</button></h2>
    <div id="legend"></div>
  </section>
  <section id="colouring">
    <h2>Colour by</h2>
    <select id="field" aria-label="Colour by" autocomplete="off">
      <option value="-1 -1">Group</option>
    </select>
    <div id="scale" class="row">
      <input id="low" type="text" aria-label="Low end of the colour bar" autocomplete="off">
      <input id="high" type="text" aria-label="High end of the colour bar" autocomplete="off">
      <label><input id="diverging" type="checkbox" autocomplete="off"> Diverging</label>
    </div>
  </section>
  <section id="timing">
    <h2>Time <output id="time"></output></h2>
    <input id="step" type="range" aria-label="Time step" min="0" value="0" autocomplete="off">
  </section>
  <section>
    <h2>Clip plane
      <input id="cut-at" type="text" aria-label="Coordinate of the clip plane" autocomplete="off">
    </h2>
    <div class="row">
      <select id="clip" aria-label="Axis of the clip plane" autocomplete="off">
        <option value="-1">None</option>
        <option value="0">x</option><option value="1">y</option><option value="2">z</option>
      </select>
      <input id="cut" type="range" aria-label="Place of the clip plane"
        min="-1" max="1" step="0.004" value="0" autocomplete="off">
      <label><input id="flip" type="checkbox" autocomplete="off"> Flip</label>
    </div>
  </section>
  <section>
    <h2>View</h2>
    <div class="row">
      <button id="from-home">Reset</button>
      <button id="from-x">From x</button><button id="from-y">y</button><button id="from-z">z</button>
    </div>
    <div class="row">
      <label><input id="edges" type="checkbox" autocomplete="off"> Edges</label>
      <label><input id="dark" type="checkbox" autocomplete="off"> Dark</label>
    </div>
  </section>
  <footer id="remarks">
    <p>Drag to orbit, shift-drag to pan, scroll to zoom, double-click to fit.
      Click a group to hide it, shift-click to see it alone, or double-click to aim at it.</p>
  </footer>
</aside>
<main>
  <div id="stage">
    <canvas id="picture" role="img" aria-label="The mesh"></canvas>
    <div id="tip"></div>
  </div>
  <div id="key"><div id="bar" hidden><div id="bar-title"></div><div id="ramp"></div></div></div>
</main>
`;
