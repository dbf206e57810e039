// SPDX-License-Identifier: GPL-2.0-or-later
// Plays the run that replay.py packed into the figure around this script.
(() => {
  "use strict";
  const figure = document.currentScript.parentElement;
  const run = JSON.parse(figure.querySelector("script").textContent);
  const [canvas, button, slider, clock] =
    ["canvas", "button", "input", "output"].map((tag) => figure.querySelector(tag));
  const [speed, view] = figure.querySelectorAll("select");
  const pen = canvas.getContext("2d");
  const BLUE = "#0072b2", ORANGE = "#e69f00", GREEN = "#009e73", RED = "#d55e00";
  const SWEEP = 0, TRACK = 2;
  const TRAIL_BURSTS = 60, CLOSE_UP_METRES = 1.5, MOST_LABELS = 8;
  const surfaces = new Map(run.sites.filter((s) => s[0] === "surface").map((s) => [s[1], s]));
  let centre, scale, playingSince = null;

  const toCanvas = (x, y) =>
    [canvas.width / 2 + scale * (x - centre[0]), canvas.height / 2 - scale * (y - centre[1])];

  // The index of the target's last burst up to the time, or -1 while it is absent.
  function burstAt(target, time) {
    let low = 0, high = target.time.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (target.time[middle] <= time + 1e-9) low = middle + 1; else high = middle;
    }
    return low > 0 && time - target.time[low - 1] <= run.linger ? low - 1 : -1;
  }

  // A line through the points, broken where one is missing.
  function line(points, colour, width) {
    pen.beginPath();
    let down = false;
    for (const [x, y] of points) {
      if (x !== null) pen[down ? "lineTo" : "moveTo"](...toCanvas(x, y));
      down = x !== null;
    }
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }

  function sector(x, y, radius, colour, from = 0, to = 2 * Math.PI) {
    pen.beginPath();
    pen.moveTo(...toCanvas(x, y));
    pen.arc(...toCanvas(x, y), radius, -to, -from);
    pen.fillStyle = colour;
    pen.fill();
  }

  function drawScene() {
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.strokeStyle = "#8c8c8c";
    pen.lineWidth = 1.5;
    for (const [boxes, fill] of [[run.halls, "#fff"], [run.buildings, "#d9d9d9"]]) {
      pen.fillStyle = fill;
      for (const [left, bottom, right, top] of boxes) {
        const box = [...toCanvas(left, top), scale * (right - left), scale * (top - bottom)];
        pen.fillRect(...box);
        pen.strokeRect(...box);
      }
    }
    pen.fillStyle = "#000";
    pen.font = "22px system-ui, sans-serif";
    for (const [kind, number, x, y] of run.sites) {
      const [left, top] = toCanvas(x, y);
      pen.fillRect(left - 7, top - 7, 14, 14);
      if (kind === "surface" && surfaces.size > MOST_LABELS) continue;
      pen.fillText(`${kind === "surface" ? kind : "station"} ${number}`, left + 10, top - 12);
    }
    const metres = 10 ** Math.floor(Math.log10(400 / scale));
    pen.fillRect(20, canvas.height - 20, metres * scale, 3);
    pen.fillText(`${Number(metres.toPrecision(1))} m`, 20, canvas.height - 30);
  }

  function drawBeams(target, i) {
    const beams = target.beams[i];
    for (let k = 0; k < beams.length; k += 3) {
      const [number, mode, error] = beams.slice(k, k + 3);
      if (!surfaces.has(number)) continue;
      const [, , x, y, normal] = surfaces.get(number);
      const dx = target.true_x[i] - x, dy = target.true_y[i] - y;
      if (error !== null) {
        const angle = Math.atan2(dy, dx) + error, length = 1.1 * Math.hypot(dx, dy);
        const tip = [x + length * Math.cos(angle), y + length * Math.sin(angle)];
        line([[x, y], tip], (mode === TRACK ? BLUE : ORANGE) + "70", 2);
      } else if (mode === SWEEP) {
        sector(x, y, 50, RED + "50", normal - Math.PI / 2, normal + Math.PI / 2);
      }
    }
  }

  function drawTarget(target, i, followed) {
    const trail = [i];
    while (trail.length < TRAIL_BURSTS && trail[0] > 0 &&
           target.time[trail[0]] - target.time[trail[0] - 1] <= run.linger) {
      trail.unshift(trail[0] - 1);
    }
    for (const k of trail) {
      if (target.x[k] !== null) sector(target.x[k], target.y[k], k === i ? 6 : 3.5, BLUE);
    }
    line(trail.map((k) => [target.true_x[k], target.true_y[k]]), "#000", 1);
    line(trail.map((k) => [target.track_x[k], target.track_y[k]]), GREEN, 2.5);
    const [left, top] = toCanvas(target.true_x[i], target.true_y[i]);
    pen.beginPath();
    pen.arc(left, top, 12, 0, 2 * Math.PI);
    pen.strokeStyle = pen.fillStyle = target.x[i] === null ? RED : "#000";
    pen.lineWidth = 2.5;
    pen.stroke();
    const off = (what, metres) =>
      metres === null ? `no ${what}` : `${what} ${(100 * metres).toFixed(1)} cm off`;
    const errors = `: ${off("fix", target.error[i])}, ${off("track", target.track_error[i])}`;
    pen.fillText(target.name.slice(0, 24) + (followed ? errors : ""), left + 16, top + 30);
  }

  function draw() {
    const time = Number(slider.value);
    const [low, high] = run.bounds;
    const followed = run.targets[view.value];
    const present = run.targets.map((t) => [t, burstAt(t, time)]).filter(([, i]) => i >= 0);
    const close = present.find(([target]) => target === followed);
    if (close) {
      centre = [followed.true_x[close[1]], followed.true_y[close[1]]];
      scale = canvas.height / CLOSE_UP_METRES;
    } else {
      centre = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
      scale = 0.85 * Math.min(
        canvas.width / (high[0] - low[0] + 1), canvas.height / (high[1] - low[1] + 1));
    }
    drawScene();
    for (const [target, i] of present) drawBeams(target, i);
    for (const [target, i] of present) drawTarget(target, i, target === followed);
    const fixes = present.filter(([target, i]) => target.x[i] !== null).length;
    clock.textContent = `${time.toFixed(2)} s, ${fixes} of ${present.length} with a fix`;
  }

  function setPlaying(playing) {
    playingSince = playing ? performance.now() : null;
    button.textContent = playing ? "Pause" : "Play";
  }

  function advance() {
    if (playingSince === null) return;
    const now = performance.now();
    const time = Number(slider.value) + Number(speed.value) * (now - playingSince) / 1000;
    slider.value = time;
    setPlaying(time < run.end);
    draw();
  }

  Object.assign(slider, { min: run.start, max: run.end, value: run.start, oninput: draw });
  run.targets.forEach((target, i) => view.add(new Option(`follow ${target.name}`, i)));
  view.onchange = () => {
    const target = run.targets[view.value];
    if (target && burstAt(target, Number(slider.value)) < 0) slider.value = target.time[0];
    draw();
  };
  button.onclick = () => {
    if (playingSince === null && Number(slider.value) >= run.end - 1e-9) slider.value = run.start;
    setPlaying(playingSince === null);
  };
  setInterval(advance, 33);
  draw();
})();
