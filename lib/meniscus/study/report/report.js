// Builds the page from its data. Every text goes in through textContent, so it stays text.

/**
 * A `share` stands in for the drawings beside it. Runs of earlier versions have no heatmaps.
 * A 3-D run has surfaces and `slices`, and the run that stands for one of those has `axes`.
 * @typedef {{time: number, phase: number[], interface: number[], share?: Heatmap | null,
 *            speed?: Heatmap | null, pressure?: Heatmap | null, levels?: number[],
 *            surface?: string, slices?: Partial<Frame>[]}} Frame
 * @typedef {{label?: string, geometry: "plane" | "axisymmetric" | "space", origin: number[], corner: number[], unit: number,
 *            fluid: number[], walls: number[], fluidShare?: Heatmap | null, exact: number[], arrows: number[][],
 *            frames: Frame[], history: Record<string, number[]>, contacts: Record<string, number[][]>,
 *            wallSurface?: string, slices?: Slice[], axes?: number[]}} Run
 * @typedef {{label: string, isRefinement: boolean, points: Record<string, any>[]}} Series
 * @typedef {{title: string, columns: string[], rows: {text: string, isBest: boolean}[][]}} Table
 * @typedef {{title: string, runs: Run[], summary?: Record<string, string | number>, tables?: Table[],
 *            series?: Series[], notes?: string[], runCount?: number}} Page
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {HTMLElement} parent @param {Tag} tag @param {string} text @param {string} className
 */
function add(parent, tag, text = "", className = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

/** @param {HTMLElement} parent @param {Record<string, string | number>} summary @param {Run} run */
function addSummary(parent, summary, run) {
    /** @type {Record<string, string>} */
    const units = { loopSeconds: " s", volume: run.geometry === "plane" ? " m²" : " m³", meanCurvature: " 1/m" };
    /** @type {Record<string, string>} */
    const prefixedUnits = { time: "s", spacing: "m" };
    const figure = add(parent, "figure", "", "summary");
    add(figure, "h2", "Summary");
    const table = add(figure, "table");
    for (const [name, value] of Object.entries(summary)) {
        const row = add(table, "tr");
        add(row, "th", name);
        const text = typeof value === "number" && !Number.isInteger(value) ? numberText(value) : String(value);
        add(row, "td", name in prefixedUnits ? quantityText(Number(value), prefixedUnits[name]) : text + (units[name] ?? ""));
    }
}

/** @param {HTMLElement} parent @param {Table} data */
function addTable(parent, data) {
    const figure = add(parent, "figure");
    add(figure, "h2", data.title);
    const table = add(add(figure, "div", "", "scroll"), "table");
    const head = add(add(table, "thead"), "tr");
    for (const name of data.columns) {
        // A long name may wrap between its words, so that the table fits the page.
        const cell = add(head, "th");
        for (const word of name === "folder" ? [] : name.split(/(?=[A-Z])/)) cell.append(word, document.createElement("wbr"));
    }
    const body = add(table, "tbody");
    for (const cells of data.rows) {
        const row = add(body, "tr");
        cells.forEach(({ text, isBest }, k) => {
            if (k === data.columns.lastIndexOf("folder") && text !== "")
                add(add(row, "td"), "a", "report").href = `./${encodeURIComponent(text)}/report.html`;
            else
                add(row, "td", text, isBest ? "best" : text.length > 40 ? "long" : "");
        });
    }
}

/* exported showReport */
function showReport() {
    /** @type {Page} */
    const report = JSON.parse(document.getElementById("data")?.textContent ?? "");
    const page = document.body;
    Chart.defaults.color = "#333";
    document.title = `${report.title} - Meniscus`;
    add(page, "h1", report.title);
    if (report.tables && report.series) {
        const tables = add(page, "section");
        report.tables.forEach((table) => addTable(tables, table));
        add(page, "p", "The best value of each column is in bold. Times are in seconds. Errors are missing where no known solution applies.", "note");
        report.notes?.forEach((note) => add(page, "p", note + ".", "note"));
        addErrors(add(page, "section"), report.series, report.runs[0]?.geometry === "space" ? "sphere" : "circle");
        if (report.runs.length !== report.runCount)
            add(page, "p", `${report.runs.length} of the ${report.runCount} runs are drawn below. Each has its own report.`, "note");
    }
    if (report.runs.length === 0) return;
    const top = add(page, "section");
    const sliced = report.runs.filter((run) => run.slices && run.frames.length > 0);
    const flat = report.runs.filter((run) => run.geometry !== "space");
    if (sliced.length > 0) addSpace(top, sliced);
    else if (flat[0]?.fluid.length > 0 || flat[0]?.fluidShare) addShapes(top, flat);
    const plots = add(page, "section");
    // Two pictures leave no room beside them.
    if (report.summary) addSummary(sliced.length > 0 ? plots : top, report.summary, report.runs[0]);
    addHistories(plots, report.runs);
}
