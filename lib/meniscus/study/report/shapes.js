// The picture of a report, to scale, and its controls.

/**
 * @param {HTMLElement} parent @param {"checkbox" | "radio"} type @param {string} text @param {boolean} isOn
 * @param {(isOn: boolean) => void} change
 */
function addChoice(parent, type, text, isOn, change) {
    const label = add(parent, "label");
    const box = Object.assign(add(label, "input"), { type, name: type, checked: isOn });
    box.addEventListener("change", () => change(box.checked));
    add(label, "span", text);
    return box;
}

/**
 * A play button and a slider, which start at the last time.
 * @param {HTMLElement} parent @param {number[]} times @param {(time: number) => void} show
 */
function addPlayer(parent, times, show) {
    // A film lasts some five seconds, however many frames it has.
    const stride = Math.ceil(times.length / 80);
    const millisecondsPerFrame = Math.min(250, 5000 * stride / times.length);
    const last = times.length - 1;
    const unit = unitFor("s", times[last]);
    const bar = add(parent, "div", "", "player");
    const button = Object.assign(add(bar, "button", "Play"), { id: "play" });
    const slider = Object.assign(add(bar, "input"), { type: "range", id: "time", ariaLabel: "Time", max: last });
    const output = add(bar, "output");
    /** @param {number} k */
    const moveTo = (k) => {
        slider.value = String(k);
        output.textContent = quantityText(times[k], "s", unit);
        show(times[k]);
    };
    const step = () => moveTo(Number(slider.value) === last ? 0 : Math.min(last, Number(slider.value) + stride));
    let timer = 0;
    /** @param {boolean} plays */
    const setPlaying = (plays) => {
        clearInterval(timer);
        timer = plays ? setInterval(step, millisecondsPerFrame) : 0;
        button.textContent = plays ? "Pause" : "Play";
        if (plays) step();
    };
    button.addEventListener("click", () => setPlaying(timer === 0));
    slider.addEventListener("input", () => {
        setPlaying(false);
        moveTo(Number(slider.value));
    });
    moveTo(last);
}

/**
 * @param {HTMLElement} parent @param {Run[]} runs @param {View} view
 * @param {{width: number, height: number}} [room] In pixels, if it has not the page to itself.
 */
function addScene(parent, runs, view, room) {
    const [across, up] = (runs[0].axes ?? [0, 1]).map((d) => axisNames[d]);
    const low = [0, 1].map((d) => Math.min(...runs.map((run) => d === 0 && run.geometry === "axisymmetric" ? -run.corner[0] : run.origin[d])));
    const high = [0, 1].map((d) => Math.max(...runs.map((run) => run.corner[d])));
    const [width, height] = [high[0] - low[0], high[1] - low[1]];
    const scale = Math.min((room?.width ?? (width > 2.2 * height ? 1020 : 640)) / width, (room?.height ?? 560) / height);
    const margin = { left: 64, bottom: 50, top: 14, right: view.field ? 112 : 18 };
    const unit = unitFor("m", largestOf([...low, ...high]));
    view.metresPerUnit = unit.size;
    const spare = view.field ? Math.max(0, shortestColourBar + margin.top - margin.bottom - Math.round(scale * height)) : 0;
    const canvas = Object.assign(add(add(parent, "div", "", "scroll scene"), "canvas"), {
        id: runs[0].axes ? `slice-${across}${up}` : "shapes",
        width: Math.round(scale * width) + margin.left + margin.right,
        height: Math.round(scale * height) + margin.bottom + margin.top + spare,
    });
    /** @param {number} d @param {string} name @param {object} size */
    const axis = (d, name, size) => ({
        ...linearAxis(`${name} (${unit.name})`), min: low[d] / unit.size, max: high[d] / unit.size, grid: { drawOnChartArea: false },
        afterFit: (/** @type {any} */ fitted) => Object.assign(fitted, size,
            { paddingLeft: 0, paddingRight: 0, paddingTop: 0, paddingBottom: 0 }),
    });
    return new Chart(canvas, {
        type: "scatter",
        options: {
            responsive: false, animation: false, events: [],
            layout: { autoPadding: false, padding: { top: margin.top, right: margin.right, bottom: spare } },
            plugins: { legend: { display: false } },
            scales: { x: axis(0, across, { height: margin.bottom }), y: axis(1, up, { width: margin.left }) },
        },
        plugins: [{ id: "shapes", afterDraw: (/** @type {any} */ drawn) => drawScene(drawn, runs, view) }],
    });
}

/** @param {Run[]} runs @param {View} view @param {boolean} hasInterface */
function captionOf(runs, view, hasInterface) {
    const frame = frameNearest(runs[0], view.time);
    const isColoured = view.field && frame?.[view.field];
    return [runs.some((run) => run.walls.length > 0 || run.fluidShare) && "Solids are grey.",
            hasInterface && runs.length === 1 && (isColoured ? "The interface is white." : "The first phase is blue."),
            runs.some((run) => run.exact.length > 0) && "The exact shape is dashed.",
            runs.some((run) => run.geometry === "axisymmetric") && "The section is mirrored about the axis.",
            view.field && !isColoured && "No fields were stored at this time."].filter(Boolean).join(" ");
}

/** @param {Run[]} runs */
function contentsOf(runs) {
    const frames = runs.flatMap((run) => run.frames);
    const times = [...new Set(frames.map((frame) => frame.time))].sort((a, b) => a - b);
    const hasInterface = frames.some((frame) => frame.interface.length + frame.phase.length > 0 || frame.share);
    const names = /** @type {FieldName[]} */ (Object.keys(fields)).filter((name) => frames.some((frame) => frame[name]));
    return { frames, times, hasInterface, names };
}

/** @param {Run[]} runs @param {number[]} times @param {FieldName[]} names @returns {View} */
function firstViewOf(runs, times, names) {
    return { time: times.at(-1) ?? 0, field: names[0], isScaledToFrame: false, hidden: new Set(), hasArrows: times.length === 0,
             hasLevels: false, metresPerUnit: 1, fluids: runs.map((run) => figureOf(run.fluid, run.walls, run.fluidShare)) };
}

/**
 * @param {HTMLElement} heading @param {HTMLElement} choices @param {FieldName[]} names @param {boolean} hasInterface
 * @param {(changes: Partial<View>) => void} change
 */
function addFieldChoices(heading, choices, names, hasInterface, change) {
    if (names.length === 0) return;
    const tabs = add(heading, "div", "", "tabs");
    names.forEach((field) => addChoice(tabs, "radio", fields[field].title, field === names[0], () => change({ field })).id = field);
    if (hasInterface) addChoice(tabs, "radio", "Phases", false, () => change({ field: undefined })).id = "phases";
    addChoice(choices, "checkbox", "Scale the colours to each time", false, (isScaledToFrame) => change({ isScaledToFrame }));
}

/** @param {HTMLElement} choices @param {Run[]} runs @param {(i: number, isOn: boolean) => void} change */
function addRunChoices(choices, runs, change) {
    add(choices, "h2", "Runs drawn");
    runs.forEach((run, i) => {
        addChoice(choices, "checkbox", run.label ?? "", true, (isOn) => change(i, isOn)).style.accentColor = styleOf(i).borderColor;
    });
}

/** @param {HTMLElement} parent @param {Run[]} runs */
function addShapes(parent, runs) {
    const { frames, times, hasInterface, names } = contentsOf(runs);
    const view = firstViewOf(runs, times, names);

    const figure = add(parent, "figure", "", "picture");
    const heading = add(figure, "header");
    add(heading, "h2", hasInterface ? "Walls and interface" : "Walls and flow");
    const chart = addScene(figure, runs, view);
    const caption = document.createElement("p");
    /** @param {Partial<View>} changes */
    const change = (changes) => {
        caption.textContent = captionOf(runs, Object.assign(view, changes), hasInterface);
        chart.draw();
    };
    if (hasInterface || names.length > 0) addPlayer(figure, times, (time) => change({ time }));
    figure.append(Object.assign(caption, { className: "note" }));

    const choices = add(runs.length > 1 ? add(parent, "figure") : figure, "div", "", "choices");
    addFieldChoices(heading, choices, names, hasInterface, change);
    if (frames.some((frame) => frame.levels))
        addChoice(choices, "checkbox", "Edges of the grid's levels", false, (hasLevels) => change({ hasLevels })).id = "levels";
    if (fastestArrow(runs[0]) > 0)
        addChoice(choices, "checkbox", `Velocity at the end; the longest arrow is ${quantityText(fastestArrow(runs[0]), "m/s")}`,
            view.hasArrows, (hasArrows) => change({ hasArrows }));
    if (runs.length === 1) return;
    addRunChoices(choices, runs, (i, isOn) => {
        view.hidden[isOn ? "delete" : "add"](runs[i]);
        chart.draw();
    });
}
