// The view of a 3-D run that turns and zooms: its interface, its walls, and the box of its domain.

/* global THREE */

/** @typedef {{surface: string, normal: number, wallOpacity: number, cutShare: number}} Sight */

/**
 * Unpacks a SurfaceDrawing (see SurfaceDrawing.hpp).
 * @param {string} code @returns {{corners: number[], triangles: number[]}} In cells from the mesh's origin.
 */
function trianglesOf(code) {
    const next = golombReader(code);
    /** @type {number[]} */
    const corners = [];
    /** @type {number[]} */
    const triangles = [];
    const nextCorner = () => {
        const back = next();
        for (let d = 0; d < 3 && back === 0; ++d) {
            const step = next();
            corners.push((corners.at(-3) ?? 0) + (step % 2 === 0 ? step : -step - 1) / 2 / perCell);
        }
        return corners.length / 3 - Math.max(back, 1);
    };
    for (let left = next(); left > 0; --left) {
        const polygon = Array.from({ length: next() + 3 }, nextCorner);
        for (let k = 2; k < polygon.length; ++k) triangles.push(polygon[0], polygon[k - 1], polygon[k]);
    }
    return { corners, triangles };
}

/** @param {string} code */
function geometryOf(code) {
    const { corners, triangles } = trianglesOf(code);
    const geometry = new THREE.BufferGeometry();
    geometry.setAttribute("position", new THREE.Float32BufferAttribute(corners, 3));
    geometry.setIndex(triangles);
    geometry.computeVertexNormals();
    return geometry;
}

/** @param {number[]} size @param {string} colour */
function boxOutline(size, colour) {
    return new THREE.LineSegments(new THREE.EdgesGeometry(new THREE.BoxBufferGeometry(...size)), new THREE.LineBasicMaterial({ color: colour }));
}

/** A letter that always faces the eye. @param {string} letter @param {number} size */
function letterSprite(letter, size) {
    const pixels = 64;
    const canvas = Object.assign(document.createElement("canvas"), { width: pixels, height: pixels });
    const ctx = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    Object.assign(ctx, { font: `${0.7 * pixels}px sans-serif`, textAlign: "center", textBaseline: "middle", fillStyle: "#333" });
    ctx.fillText(letter, pixels / 2, pixels / 2);
    const sprite = new THREE.Sprite(new THREE.SpriteMaterial({ map: new THREE.CanvasTexture(canvas), depthWrite: false }));
    sprite.scale.setScalar(size);
    return sprite;
}

/**
 * The box, with each direction's letter beyond its edge from the origin.
 * @param {number[]} cells @param {number} radius Of the sphere round the box.
 */
function domainFrame(cells, radius) {
    const letterSize = 0.13 * radius;
    const box = boxOutline(cells, "#444");
    box.position.fromArray(cells).multiplyScalar(0.5);
    return [box, ...cells.map((count, d) => {
        const sprite = letterSprite(axisNames[d], letterSize);
        sprite.position.setComponent(d, count + letterSize / 2);
        return sprite;
    })];
}

/**
 * Adds nothing where the browser has no WebGL.
 * @param {HTMLElement} parent @param {Run} run @returns {((sight: Sight) => void) | undefined} Draws it.
 */
function addSurfaceView(parent, run) {
    const [width, height, fieldOfView] = [500, 500, 24];
    const canvas = Object.assign(document.createElement("canvas"), { id: "surfaces", className: "surfaces" });
    // The buffer is kept so that the picture can be saved and printed.
    const context = canvas.getContext("webgl", { antialias: true, preserveDrawingBuffer: true });
    if (!context) return undefined;
    parent.append(canvas);
    const renderer = Object.assign(new THREE.WebGLRenderer({ canvas, context }), { localClippingEnabled: true });
    renderer.setPixelRatio(window.devicePixelRatio);
    renderer.setSize(width, height, false);
    renderer.setClearColor("#fff");

    const cells = cellsOf(run);
    const middle = new THREE.Vector3(...cells).multiplyScalar(0.5);
    const radius = middle.length();
    const distance = 1.06 * radius / Math.sin(fieldOfView / 2 * Math.PI / 180);
    const camera = new THREE.PerspectiveCamera(fieldOfView, width / height, distance / 100, 10 * distance);
    camera.position.set(0.55, 0.42, 1).setLength(distance).add(middle);
    // The lamp goes round with the eye, above and to its left.
    const lamp = new THREE.DirectionalLight("#fff", 0.62);
    lamp.target.position.set(0.5, -0.7, -1);
    lamp.position.setScalar(0);
    camera.add(lamp, lamp.target);

    const cut = new THREE.Plane();
    const walls = new THREE.Mesh(geometryOf(run.wallSurface ?? ""),
        new THREE.MeshPhongMaterial({ color: solidColour, specular: "#000", side: THREE.DoubleSide, flatShading: true, clippingPlanes: [cut] }));
    const surface = new THREE.Mesh(geometryOf(""), new THREE.MeshPhongMaterial({ color: "#56a8de", specular: "#141414", shininess: 24, side: THREE.DoubleSide }));
    const slices = (run.slices ?? []).map(({ position }, normal) => {
        const outline = boxOutline(cells.map((count, d) => d === normal ? 0 : count), "#d2691e");
        outline.position.copy(middle).setComponent(normal, (position - run.origin[normal]) / run.unit / perCell);
        return outline;
    });
    const scene = new THREE.Scene().add(camera, new THREE.AmbientLight("#fff", 0.45), walls, surface, ...domainFrame(cells, radius), ...slices);

    let [cutShare, shownCode] = [0, ""];
    const render = () => {
        // The cut faces the eye, and goes from the box's nearest corner to its farthest.
        const way = camera.getWorldDirection(new THREE.Vector3());
        const reach = cells.reduce((sum, count, d) => sum + Math.abs(way.getComponent(d)) * count / 2, 0);
        cut.set(way, -way.dot(middle) + (1 - 2 * cutShare) * reach);
        renderer.render(scene, camera);
    };
    const controls = Object.assign(new THREE.OrbitControls(camera, canvas), { target: middle.clone(), maxDistance: 4 * distance, screenSpacePanning: true, enableKeys: false });
    controls.update();
    controls.addEventListener("change", render);
    return (sight) => {
        if (sight.surface !== shownCode) {
            surface.geometry.dispose();
            surface.geometry = geometryOf(shownCode = sight.surface);
        }
        cutShare = sight.cutShare;
        Object.assign(walls.material, { opacity: sight.wallOpacity, transparent: sight.wallOpacity < 1, depthWrite: sight.wallOpacity === 1 });
        slices.forEach((outline, normal) => { outline.visible = normal === sight.normal; });
        render();
    };
}
