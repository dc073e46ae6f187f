// Walls and interfaces, to scale, with a slider for the time.

/**
 * Adds the paths of a drawing (see Drawing.hpp) to the canvas's current path.
 * @param {any} chart @param {Run} run @param {number[]} numbers
 */
function trace(chart, run, numbers) {
    for (let i = 0; i < numbers.length; i += 1 + 2 * numbers[i]) {
        for (let k = 0; k < numbers[i]; ++k) {
            const [x, y] = pixelOf(chart, run, numbers[i + 1 + 2 * k], numbers[i + 2 + 2 * k]);
            chart.ctx[k === 0 ? "moveTo" : "lineTo"](x, y);
        }
    }
}

/** @param {any} chart @param {Run} run @param {number} i @param {number} j @returns {number[]} */
function pixelOf(chart, run, i, j) {
    return [chart.scales.x.getPixelForValue(run.origin[0] + i * run.unit),
            chart.scales.y.getPixelForValue(run.origin[1] + j * run.unit)];
}

/** @param {Run} run @returns {number} */
function fastestArrow(run) {
    return Math.max(0, ...run.arrows.map(([, , u, v]) => Math.hypot(u, v)));
}

/** @param {any} chart @param {Run} run */
function traceArrows(chart, run) {
    const scale = Math.sqrt(chart.chartArea.width * chart.chartArea.height) / 16 / fastestArrow(run);
    for (const [i, j, u, v] of run.arrows) {
        const [x, y] = pixelOf(chart, run, i, j);
        const [dx, dy] = [scale * u, -scale * v];
        chart.ctx.moveTo(x, y);
        chart.ctx.lineTo(x + dx, y + dy);
        for (const side of [-0.14, 0.14]) {
            chart.ctx.moveTo(x + dx, y + dy);
            chart.ctx.lineTo(x + 0.7 * dx + side * dy, y + 0.7 * dy - side * dx);
        }
    }
}

/** @param {Run} run @param {number} time @returns {Frame | undefined} */
function frameNearest(run, time) {
    return [...run.frames].sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time))[0];
}

/** @param {any} chart @param {Run[]} runs @param {{time: number, hidden: Set<Run>, hasArrows: boolean}} view */
function drawShapes(chart, runs, view) {
    const { ctx, chartArea: area } = chart;
    /** @param {() => void} build @param {string} colour @param {number} width @param {number[]} dash */
    const paint = (build, colour, width = 0, dash = []) => {
        ctx.beginPath();
        build();
        ctx.fillStyle = ctx.strokeStyle = colour;
        ctx.lineWidth = width;
        ctx.setLineDash(dash);
        ctx[width > 0 ? "stroke" : "fill"]();
    };
    const shown = runs.filter((run) => !view.hidden.has(run));
    ctx.save();
    ctx.beginPath();
    ctx.rect(area.left, area.top, area.width, area.height);
    ctx.clip();
    paint(() => ctx.rect(area.left, area.top, area.width, area.height), "#c8c8c8");
    shown.forEach((run) => paint(() => trace(chart, run, run.fluid), "#fff"));
    for (const run of shown) {
        const frame = frameNearest(run, view.time);
        paint(() => trace(chart, run, frame?.phase ?? []), "#cfe6f5");
        paint(() => trace(chart, run, run.walls), "#444", 1);
        paint(() => trace(chart, run, frame?.interface ?? []), styleOf(runs.indexOf(run)).borderColor, 2.5);
    }
    // Runs often share their exact shape, and dashes drawn twice would fill each other's gaps.
    const drawn = new Set();
    for (const run of shown) {
        const box = run.exact.slice(1, 3).map((n, d) => Math.round(pixelOf(chart, run, n, n)[d] / 2)).join();
        if (!drawn.has(box)) paint(() => trace(chart, run, run.exact), "#000", 1.2, [5, 5]);
        drawn.add(box);
        if (view.hasArrows) paint(() => traceArrows(chart, run), "#333", 1);
    }
    paint(() => ctx.rect(area.left, area.top, area.width, area.height), "#444", 2);
    ctx.restore();
}

/** @param {HTMLElement} parent @param {string} text @param {boolean} isOn @param {(isOn: boolean) => void} change */
function addChoice(parent, text, isOn, change) {
    const label = add(parent, "label");
    const box = Object.assign(add(label, "input"), { type: "checkbox", checked: isOn });
    box.addEventListener("change", () => change(box.checked));
    add(label, "span", " " + text);
    return box;
}

/** @param {HTMLElement} parent @param {Run[]} runs */
function addShapes(parent, runs) {
    const low = [0, 1].map((d) => Math.min(...runs.map((run) => run.origin[d])));
    const high = [0, 1].map((d) => Math.max(...runs.map((run) => run.corner[d])));
    const [width, height] = [high[0] - low[0], high[1] - low[1]];
    const scale = Math.min((width > 2 * height ? 1100 : 640) / width, 560 / height);
    const margin = { left: 76, bottom: 52, rest: 16 };
    const times = [...new Set(runs.flatMap((run) => run.frames.map((frame) => frame.time)))].sort((a, b) => a - b);
    const view = { time: times.at(-1) ?? 0, hidden: new Set(), hasArrows: times.length === 0 };

    const figure = add(parent, "figure");
    add(figure, "h2", times.length > 0 ? "Walls and interface" : "Walls and velocity");
    const canvas = Object.assign(add(add(figure, "div", "", "scroll"), "canvas"), {
        id: "shapes",
        width: Math.round(scale * width) + margin.left + margin.rest,
        height: Math.round(scale * height) + margin.bottom + margin.rest,
    });
    /** @param {number} d @param {string} name @param {object} size */
    const axis = (d, name, size) => ({
        ...linearAxis(name + " (m)"), min: low[d], max: high[d], grid: { drawOnChartArea: false },
        afterFit: (/** @type {any} */ fitted) => Object.assign(fitted, size,
            { paddingLeft: 0, paddingRight: 0, paddingTop: 0, paddingBottom: 0 }),
    });
    const chart = new Chart(canvas, {
        type: "scatter",
        options: {
            responsive: false, animation: false, events: [],
            layout: { autoPadding: false, padding: { top: margin.rest, right: margin.rest } },
            plugins: { legend: { display: false } },
            scales: { x: axis(0, "x", { height: margin.bottom }), y: axis(1, "y", { width: margin.left }) },
        },
        plugins: [{ id: "shapes", afterDraw: (/** @type {any} */ drawn) => drawShapes(drawn, runs, view) }],
    });

    if (times.length > 0) {
        const bar = add(figure, "label", "Time", "slider");
        const slider = Object.assign(add(bar, "input"), { type: "range", id: "time", max: times.length - 1, value: String(times.length - 1) });
        const output = add(bar, "output");
        const move = () => {
            view.time = times[Number(slider.value)];
            output.textContent = numberText(view.time) + " s";
            chart.draw();
        };
        slider.addEventListener("input", move);
        move();
        add(figure, "p", "Solids are grey" + (runs.length === 1 ? " and the first phase is blue." : ".") +
            (runs.some((run) => run.exact.length > 0) ? " The exact shape is dashed." : ""), "note");
    }
    const choices = add(runs.length > 1 ? add(parent, "figure") : figure, "div", "", "choices");
    if (runs.length > 1) {
        add(choices, "h2", "Runs drawn");
        runs.forEach((run, i) => {
            addChoice(choices, run.label ?? "", true, (isOn) => {
                view.hidden[isOn ? "delete" : "add"](run);
                chart.draw();
            }).style.accentColor = styleOf(i).borderColor;
        });
    } else if (fastestArrow(runs[0]) > 0) {
        addChoice(choices, `Velocity at the end; the longest arrow is ${numberText(fastestArrow(runs[0]))} m/s`, view.hasArrows, (isOn) => {
            view.hasArrows = isOn;
            chart.draw();
        });
    }
}
