// Draws solids, fields and interfaces at one time.

/**
 * @typedef {{time: number, field?: FieldName, isScaledToFrame: boolean, hidden: Set<Run>, hasArrows: boolean,
 *            hasLevels: boolean, metresPerUnit: number, fluids: Figure[]}} View
 */

/** Drawing::perCell. */
const perCell = 64;
const solidColour = "#c4c0b8";
/** In pixels. Beside a flat mesh, the bar needs room for its numbers. */
const shortestColourBar = 110;

/**
 * The paths of a Drawing (see Drawing.hpp), in cells.
 * @param {number[]} numbers
 */
function pathOf(numbers) {
    const path = new Path2D();
    for (let i = 0; i < numbers.length; i += 1 + 2 * numbers[i])
        for (let k = 0; k < numbers[i]; ++k)
            path[k === 0 ? "moveTo" : "lineTo"](numbers[i + 1 + 2 * k] / perCell, numbers[i + 2 + 2 * k] / perCell);
    return path;
}

/** @param {number[]} area @param {number[]} outline @param {Heatmap | null | undefined} share @returns {Figure} */
function figureOf(area, outline, share) {
    const figure = share ? figureOfShare(share) : { area: pathOf(area), outline: new Path2D() };
    // A slice may have both a share and an outline, which is then the sharper.
    return outline.length > 0 ? { ...figure, outline: pathOf(outline) } : figure;
}

/** @param {Run} run @returns {number} */
function fastestArrow(run) {
    return largestOf(run.arrows.map(([, , u, v]) => Math.hypot(u, v)));
}

/** @param {Run} run */
function arrowsOf(run) {
    const cells = [0, 1].map((d) => (run.corner[d] - run.origin[d]) / run.unit / perCell);
    const scale = Math.sqrt(cells[0] * cells[1]) / 16 / fastestArrow(run);
    const path = new Path2D();
    for (const [i, j, u, v] of run.arrows) {
        const [x, y, dx, dy] = [i / perCell, j / perCell, scale * u, scale * v];
        for (const [back, side] of [[1, 0], [0.3, -0.14], [0.3, 0.14]]) {
            path.moveTo(x + dx, y + dy);
            path.lineTo(x + (1 - back) * dx + side * dy, y + (1 - back) * dy - side * dx);
        }
    }
    return path;
}

/** @param {Run} run @param {number} time @returns {Frame | undefined} */
function frameNearest(run, time) {
    return [...run.frames].sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time))[0];
}

/** Paints what is given in a run's cells on to the chart: twice, if the run has an axis. */
class Painter {
    /** @param {any} chart @param {Run} run @param {number} metresPerUnit */
    constructor(chart, run, metresPerUnit) {
        /** @type {CanvasRenderingContext2D} */
        this.ctx = chart.ctx;
        /** @param {any} axis @param {number} metres */
        const pixel = (axis, metres) => axis.getPixelForValue(metres / metresPerUnit);
        const [x, y] = [pixel(chart.scales.x, run.origin[0]), pixel(chart.scales.y, run.origin[1])];
        const [width, height] = [pixel(chart.scales.x, run.corner[0]) - x, pixel(chart.scales.y, run.corner[1]) - y];
        const [across, up] = [width, height].map((pixels, d) => pixels * run.unit * perCell / (run.corner[d] - run.origin[d]));
        this.halves = (run.geometry === "axisymmetric" ? [1, -1] : [1]).map((way) => new DOMMatrix([way * across, 0, 0, up, x, y]));
        this.mesh = new Path2D();
        this.mesh.rect(0, 0, width / across, height / up);
    }

    /** @param {Path2D} path */
    placed(path) {
        const both = new Path2D();
        this.halves.forEach((matrix) => both.addPath(path, matrix));
        return both;
    }

    /** @param {Path2D} path @param {string} colour */
    fill(path, colour) {
        this.ctx.fillStyle = colour;
        this.ctx.fill(this.placed(path));
    }

    /** @param {Path2D} path @param {string} colour @param {number} width @param {number[]} dash */
    stroke(path, colour, width, dash = []) {
        Object.assign(this.ctx, { strokeStyle: colour, lineWidth: width, lineCap: dash.length > 0 ? "butt" : "round" });
        this.ctx.setLineDash(dash);
        this.ctx.stroke(this.placed(path));
    }

    /** @param {Heatmap} map @param {Scale} scale */
    colour(map, scale) {
        const picture = pictureOf(map, scale);
        for (const { a, d, e, f } of this.halves) {
            this.ctx.save();
            this.ctx.transform(a * map.block, 0, 0, d * map.block, e, f);
            this.ctx.drawImage(picture, -1, -1);
            this.ctx.restore();
        }
    }

    /** @param {Path2D} area @param {() => void} paint */
    within(area, paint) {
        this.ctx.save();
        this.ctx.clip(this.placed(area));
        paint();
        this.ctx.restore();
    }
}

/** @param {any} chart @param {Run[]} runs @param {View} view */
function drawScene(chart, runs, view) {
    const { ctx, chartArea: box } = chart;
    const shown = runs.flatMap((run, i) => view.hidden.has(run) ? [] : [{ run, i, fluid: view.fluids[i], painter: new Painter(chart, run, view.metresPerUnit) }]);
    const first = frameNearest(runs[0], view.time);
    const map = view.field && first?.[view.field];
    const scale = view.field && first && scaleOver(view.field, view.isScaledToFrame ? [first] : runs[0].frames);
    ctx.save();
    ctx.beginPath();
    ctx.rect(box.left, box.top, box.width, box.height);
    ctx.clip();
    shown.forEach(({ painter }) => painter.fill(painter.mesh, solidColour));
    shown.forEach(({ painter, fluid }) => map || painter.fill(fluid.area, "#fff"));
    for (const { run, i, fluid, painter } of shown) {
        const frame = frameNearest(run, view.time);
        const phase = figureOf(frame?.phase ?? [], frame?.interface ?? [], frame?.share);
        painter.within(fluid.area, () => {
            if (map && scale) {
                painter.colour(map, scale);
                painter.stroke(phase.outline, "#14141e", 4);
            } else if (runs.length === 1)
                painter.fill(phase.area, "#b9dcf2");
            painter.stroke(phase.outline, map ? "#fff" : styleOf(i).borderColor, 2);
        });
        painter.stroke(fluid.outline, "#4a4740", 1);
        if (view.hasLevels) painter.stroke(pathOf(frame?.levels ?? []), map ? "#ffffffb0" : "#d2691e", 1);
    }
    // Runs often share their exact shape, and dashes drawn twice would fill each other's gaps.
    const drawn = new Set();
    for (const { run, fluid, painter } of shown) {
        const { x, y } = painter.halves[0].transformPoint({ x: run.exact[1] / perCell, y: run.exact[2] / perCell });
        const start = `${Math.round(x / 2)} ${Math.round(y / 2)}`;
        const dash = () => drawn.has(start) || painter.stroke(pathOf(run.exact), map ? "#ff4fa3" : "#000", map ? 1.6 : 1.2, [5, 5]);
        // A slice has the whole circle, which goes on within solids.
        if (run.axes) painter.within(fluid.area, dash);
        else dash();
        drawn.add(start);
        if (view.hasArrows) painter.stroke(arrowsOf(run), map && view.field === "speed" ? "#fff" : "#222", 1);
        if (run.geometry !== "axisymmetric") continue;
        const axis = new Path2D(`M0 0V${(run.corner[1] - run.origin[1]) / run.unit / perCell}`);
        painter.stroke(axis, "#8888", 1, [14, 4, 2, 4]);
    }
    ctx.restore();
    Object.assign(ctx, { strokeStyle: "#444", lineWidth: 1 }).strokeRect(box.left, box.top, box.width, box.height);
    if (map && scale) drawColourBar(ctx, scale, map, { left: box.right + 18, top: box.top, bottom: Math.max(box.bottom, box.top + shortestColourBar) });
}
