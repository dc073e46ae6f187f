// The pictures of a 3-D run, and their controls. A slice is drawn as if it were a 2-D run.

/** @typedef {{axes: number[], position: number, fluidShare: Heatmap | null, exact: number[]}} Slice */

const axisNames = ["x", "y", "z"];

/** @param {Run} run */
function cellsOf(run) {
    return run.origin.map((low, d) => Math.round((run.corner[d] - low) / run.unit / perCell));
}

/** @param {Run} run @param {number} normal @returns {Run} */
function sliceOf(run, normal) {
    const { axes, fluidShare, exact } = (run.slices ?? [])[normal];
    const [width, height] = axes.map((d) => cellsOf(run)[d] * perCell);
    return { ...run, axes, fluidShare, exact, origin: axes.map((d) => run.origin[d]), corner: axes.map((d) => run.corner[d]),
             fluid: [4, 0, 0, width, 0, width, height, 0, height],
             frames: run.frames.map(({ time, slices }) => ({ time, phase: [], interface: [], ...slices?.[normal] })) };
}

/**
 * From 0 to 1.
 * @param {HTMLElement} parent @param {string} text @param {number} value @param {(value: number) => void} change
 */
function addSlider(parent, text, value, change) {
    const label = add(parent, "label", "", "slider");
    add(label, "span", text);
    const slider = Object.assign(add(label, "input"), { type: "range", max: 1, step: 0.01 }, { value });
    slider.addEventListener("input", () => change(Number(slider.value)));
    return slider;
}

/**
 * @param {HTMLElement} parent @param {Run} run
 * @returns {(time: number, normal: number) => void} Shows that time, and where that slice lies.
 */
function addSurfaces(parent, run) {
    const hasInterface = run.frames.some((frame) => frame.surface);
    const figure = add(parent, "figure", "", "turning");
    add(figure, "h2", hasInterface ? "Walls and interface" : "Walls");
    const draw = addSurfaceView(figure, run);
    if (!draw) {
        add(figure, "p", "This browser has no WebGL, so the view in three dimensions is missing. The slices need none.", "note");
        return () => {};
    }
    /** @type {Sight} */
    const sight = { surface: "", normal: 0, wallOpacity: hasInterface ? 0.5 : 1, cutShare: 0 };
    /** @param {Partial<Sight>} changes */
    const change = (changes) => draw(Object.assign(sight, changes));
    add(figure, "p", `Drag to turn, scroll to zoom, and drag with the right button to move. ${hasInterface ? "The interface is blue. " : ""}The orange frame is the slice.`, "note");
    if (run.wallSurface) {
        const choices = add(figure, "div", "", "choices");
        addSlider(choices, "Opacity of the solids", sight.wallOpacity, (wallOpacity) => change({ wallOpacity })).id = "opacity";
        addSlider(choices, "Cut the solids away", sight.cutShare, (cutShare) => change({ cutShare })).id = "cut";
    }
    return (time, normal) => change({ surface: frameNearest(run, time)?.surface ?? "", normal });
}

/** @param {HTMLElement} parent @param {Run[]} runs */
function addSpace(parent, runs) {
    // In pixels: what is left of the page beside the view that turns.
    const room = { width: 480, height: 440 };
    const planes = axisNames.map((_, normal) => runs.map((run) => sliceOf(run, normal)));
    const { times, hasInterface, names } = contentsOf(planes[0]);
    const views = planes.map((slices) => firstViewOf(slices, times, names));
    let normal = 2;

    const whole = add(parent, "div", "", "space");
    const pictures = add(whole, "section");
    const showSurfaces = runs[0].wallSurface === undefined ? undefined : addSurfaces(pictures, runs[0]);
    const figure = add(pictures, "figure", "", "picture");
    const heading = add(figure, "header");
    add(heading, "h2", "Slice");
    const holders = planes.map(() => add(figure, "div"));
    const charts = planes.map((slices, d) => addScene(holders[d], slices, views[d], room));
    const caption = add(figure, "p", "", "note");
    /** @param {Partial<View>} changes */
    const change = (changes) => {
        views.forEach((view) => Object.assign(view, changes));
        holders.forEach((holder, d) => { holder.hidden = d !== normal; });
        const places = new Set(runs.map((run) => quantityText(run.slices?.[normal].position ?? 0, "m")));
        caption.textContent = `The cells at ${axisNames[normal]} = ${[...places].join(", ")}. ${captionOf(planes[normal], views[normal], hasInterface)}`;
        charts[normal].draw();
        showSurfaces?.(views[normal].time, normal);
    };
    // Radio buttons in a form are a group of their own.
    const tabs = add(heading, "form", "", "tabs");
    axisNames.forEach((name, d) => {
        addChoice(tabs, "radio", name, d === normal, () => {
            normal = d;
            change({});
        }).id = `normal-${name}`;
    });
    addFieldChoices(heading, add(figure, "div", "", "choices"), names, hasInterface, change);
    addPlayer(whole, times, (time) => change({ time }));
    if (runs.length === 1) return;
    addRunChoices(add(add(pictures, "figure"), "div", "", "choices"), runs, (i, isOn) => {
        views.forEach((view, d) => view.hidden[isOn ? "delete" : "add"](planes[d][i]));
        change({});
    });
}
