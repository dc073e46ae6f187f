// Histories, and errors against resolution and cost.

/** @typedef {{label: string, data: {x: number, y: number, label?: string}[], showLine?: boolean, pointRadius?: number}} Curve */
/** @typedef {[name: string, unit?: string]} Quantity The unit is an SI one, which may be given a prefix. */

/**
 * Okabe and Ito's colours, which the colour-blind can tell apart. Markers and dashes differ too.
 * @param {number} i
 */
function styleOf(i) {
    const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
    const markers = ["circle", "triangle", "rect", "rectRot", "star", "crossRot"];
    const dashes = [[], [8, 3], [2, 2], [10, 3, 2, 3]];
    const colour = colours[i % colours.length];
    return { borderColor: colour, backgroundColor: colour, pointStyle: markers[i % markers.length],
             borderDash: dashes[Math.floor(i / colours.length) % dashes.length] };
}

/** @param {string} title */
function linearAxis(title) {
    return { type: "linear", title: { display: true, text: title },
             ticks: { maxRotation: 0, includeBounds: false, maxTicksLimit: 8, callback: (/** @type {number} */ value) => numberText(value, 7) } };
}

/**
 * From one round number to another, with ticks at 1, 2 and 5 if it spans little, and else at decades.
 * @param {string} title @param {number[]} values
 */
function logAxis(title, values) {
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const decades = Math.log10(most / least);
    const stride = Math.max(1, Math.ceil(decades / 8));
    /** @type {number[]} */
    let ticks = [];
    for (let power = Math.floor(Math.log10(least)) - stride; power <= Math.log10(most) + 2 * stride; power += stride)
        ticks.push(...(decades < 2.5 ? [1, 2, 5] : [1]).map((digit) => digit * 10 ** power));
    ticks = ticks.filter((_, i, all) => all[i + 1] >= least && all[i - 1] <= most || all[i + 1] >= least && i === 0);
    return { ...linearAxis(title), type: "logarithmic", min: ticks[0], max: ticks.at(-1),
             ticks: { maxRotation: 0, callback: (/** @type {number} */ value) => numberText(value) },
             afterBuildTicks: (/** @type {any} */ axis) => { axis.ticks = ticks.map((value) => ({ value })); } };
}

/**
 * Adds nothing if there is nothing to see.
 * @param {HTMLElement} parent @param {string} title @param {Quantity[]} axes @param {boolean[]} isLog @param {Curve[]} curves
 */
function addPlot(parent, title, axes, isLog, curves) {
    const datasets = curves.map((curve, i) => ({
        showLine: true, pointRadius: 0, borderWidth: 1.6, ...styleOf(i), ...curve,
        data: curve.data.filter(({ x, y }) => Number.isFinite(x + y) && (!isLog[0] || x > 0) && (!isLog[1] || y > 0)),
    })).filter((curve) => curve.data.length > 0);
    const inSI = datasets.flatMap((curve) => curve.data);
    if (inSI.every(({ y }) => y === 0)) return;
    const units = axes.map(([, unit], d) => unit ? unitFor(unit, largestOf(inSI.map((p) => d === 0 ? p.x : p.y))) : { name: "", size: 1 });
    for (const curve of datasets)
        curve.data = curve.data.map((p) => ({ ...p, x: p.x / units[0].size, y: p.y / units[1].size }));
    const points = datasets.flatMap((curve) => curve.data);
    const figure = add(parent, "figure");
    add(figure, "h2", title);
    const canvas = add(add(figure, "div", "", "plot"), "canvas");
    canvas.setAttribute("aria-label", title);
    const [x, y] = axes.map(([name, unit], d) => unit ? `${name} (${units[d].name})` : name)
        .map((name, d) => isLog[d] ? logAxis(name, points.map((p) => d === 0 ? p.x : p.y)) : linearAxis(name));
    new Chart(canvas, {
        type: "scatter",
        data: { datasets },
        options: {
            animation: false, maintainAspectRatio: false, scales: { x, y },
            interaction: { mode: "nearest", intersect: false },
            plugins: {
                legend: { display: datasets.some((curve) => curve.label !== ""), position: datasets.length > 6 ? "right" : "top",
                          labels: { usePointStyle: points.length < 8 * datasets.length, boxWidth: 22, boxHeight: points.length < 8 * datasets.length ? 7 : 1, padding: 6, font: { size: 11 } } },
                tooltip: { callbacks: { label: (/** @type {any} */ item) =>
                    `${item.raw.label ?? item.dataset.label} (${numberText(item.raw.x)}, ${numberText(item.raw.y)})` } },
            },
        },
    });
}

/** @param {HTMLElement} parent @param {Run[]} runs */
function addHistories(parent, runs) {
    /** @param {Run} run @param {string} name */
    const labelOf = (run, name) => [run.label ?? "", name].filter((part) => part !== "").join(": ");
    /** @param {string} title @param {Quantity} axis @param {RegExp} names @param {boolean} isLog */
    const history = (title, axis, names, isLog = false) => addPlot(parent, title, [["time", "s"], axis], [false, isLog],
        runs.flatMap((run) => Object.keys(run.history).filter((name) => names.test(name)).map((name) => ({
            label: labelOf(run, name.includes(".") ? name : ""),
            data: run.history[name].map((y, i) => ({ x: run.history.time[i], y })),
        }))));
    /** @param {string} title @param {Quantity} axis @param {number} k */
    const contacts = (title, axis, k) => addPlot(parent, title, [["time", "s"], axis], [false, false],
        runs.filter((run) => run.geometry !== "space").flatMap((run) => Object.entries(run.contacts).map(([wall, rows]) => ({
            label: labelOf(run, run.label && Object.keys(run.contacts).length === 1 ? "" : wall), showLine: false, pointRadius: 1,
            data: rows.map((row) => ({ x: row[0], y: row[k] })),
        }))));
    /**
     * In 3-D a row is the time, the length of a wall's lines, and their least, mean and largest angle.
     * @param {string} title @param {Quantity} axis @param {(rows: number[][]) => [number, string][]} columnsOf
     */
    const lines = (title, axis, columnsOf) => addPlot(parent, title, [["time", "s"], axis], [false, false],
        runs.filter((run) => run.geometry === "space").flatMap((run) => Object.entries(run.contacts).flatMap(([wall, rows]) =>
            columnsOf(rows).map(([k, name]) => ({ label: labelOf(run, wall + name), data: rows.map((row) => ({ x: row[0], y: row[k] })) })))));
    const planes = runs.filter((run) => run.geometry === "plane").length;
    /** @param {string} name @param {string} perDepth @param {string} whole @returns {Quantity} */
    const total = (name, perDepth, whole) => planes === runs.length ? [name, perDepth] : planes === 0 ? [name, whole]
        : [`${name} (${perDepth}; round an axis, ${whole})`];

    if (runs.some((run) => run.history.maxCa.some((value) => value > 0)))
        history("Capillary number", ["largest Ca = μ |U| / σ"], /^maxCa$/, true);
    else
        history("Speed", ["largest |U|", "m/s"], /^maxU$/);
    history("Volume drift", ["change of volume / volume"], /^volumeDrift$/);
    contacts("Contact lines: x", ["x", "m"], 1);
    contacts("Contact lines: y", ["y", "m"], 2);
    contacts("Contact angle", ["angle (degrees)"], 3);
    lines("Contact lines: length", ["length", "m"], () => [[1, ""]]);
    lines("Contact angle", ["angle (degrees)"], (rows) => runs.length === 1 && rows.some((row) => row[2] !== row[4])
        ? [[3, ", mean"], [2, ", least"], [4, ", largest"]] : [[3, ""]]);
    history("Range of pressure", ["pMax − pMin", "Pa"], /^pRange$/);
    history("Probes: pressure", ["p", "Pa"], /\.p$/);
    history("Probes: velocity", ["U", "m/s"], /\.U[xyz]$/);
    history("Probes: first phase", ["alpha"], /\.alpha$/);
    if (runs.some((run) => Object.keys(run.history).some((name) => name.endsWith(".flux"))))
        history("Saturation", ["first phase / all fluid"], /^saturation$/);
    history("Open sides: flux", total("outward flux", "m²/s", "m³/s"), /\.flux$/);
    history("Open sides: mean pressure", ["p", "Pa"], /\.meanP$/);
    history("Forces on solids", total("force", "N/m", "N"), /\.F[xyz]$/);
    history("Kinetic energy", total("energy", "J/m", "J"), /^kineticEnergy$/);
    if (runs.some((run) => run.history.surfaceEnergy?.some((value) => value !== 0)))
        history("Surface energy", total("energy", "J/m", "J"), /^surfaceEnergy$/);

    // A field of the user's own has the columns NAME.min, NAME.max and PROBE.NAME.
    for (const field of Object.keys(runs[0].history).filter((name) => name.endsWith(".integral")).map((name) => name.slice(0, -9))) {
        const literal = field.replace(/\W/g, "\\$&");
        history(field, [field], new RegExp(`^${literal}\\.(min|max)$|\\.${literal}$`));
    }
}

/** @param {HTMLElement} parent @param {Series[]} series @param {string} fitted */
function addErrors(parent, series, fitted) {
    const errors = [["radiusError", "Radius error", "relative error of the radius"],
                    ["fittedRadiusError", "Fitted radius error", `relative error of the fitted ${fitted}'s radius`],
                    ["shapeError", "Shape error", "RMS error of the volume fraction"]];
    /** @type {[string, string, Quantity][]} */
    const against = [["spacing", "resolution", ["cell size", "m"]], ["loopSeconds", "cost", ["time in the loop (s)"]]];
    for (const [error, title, axis] of errors)
        for (const [key, name, abscissa] of against.slice(series[0].isRefinement ? 0 : 1))
            addPlot(parent, `${title} against ${name}`, [abscissa, [axis]], [true, true], series.map((one) => ({
                label: one.label, showLine: one.isRefinement, pointRadius: 4.5,
                data: one.points.map((point) => ({ x: point[key], y: point[error], label: point.label })),
            })));
}
