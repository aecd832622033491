// Names the regions of a map. A name stands inside its region, or else on a tag of its colour that points at it.
(() => {
  const { sizeOf, wrapped, areaOf, around, meet, holds } = chagas.geometry;
  const WIDTHS = [13, 9, 24, 5]; // of a name's lines, in font sizes, by preference
  const REACHES = [8, 22, 38, 56, 80]; // pixels from a region to its tag
  const TURNS = Array.from({ length: 16 }, (_, step) => (2 * Math.PI * step) / 16);
  const PADDING = 8; // of a tag, on both sides together
  const LARGEST_TAG = 0.05; // the share of a map that one may hide, where a key has its words
  const MARKER = { width: 18, height: 18 };

  /**
   * By the even-odd rule.
   * @param {Point[]} path
   * @param {Point} point
   */
  function encloses(path, { x, y }) {
    let inside = false;
    path.forEach((end, index) => {
      const start = /** @type {Point} */ (path.at(index - 1));
      if (start.y > y === end.y > y) return;
      if (x < start.x + ((y - start.y) * (end.x - start.x)) / (end.y - start.y)) inside = !inside;
    });
    return inside;
  }

  /** @param {Box} box */
  function rimOf({ left, right, top, bottom }) {
    return [left, (left + right) / 2, right].flatMap((x) => [top + 2, bottom - 2].map((y) => ({ x, y })));
  }

  /** @typedef {{ text: string, x: number, y: number, box: Box, isTag: boolean }} Place */

  /**
   * At the region's centre, or as near to it as the map's edges allow.
   * @param {string} text
   * @param {Point} centre
   * @param {Size} size
   * @param {Box} area
   * @returns {Place}
   */
  function placeInside(text, centre, size, area) {
    const x = Math.max(Math.min(centre.x, area.right - size.width / 2 - 2), area.left + size.width / 2 + 2);
    const y = Math.max(Math.min(centre.y, area.bottom - size.height / 2), area.top + size.height / 2);
    return { text, x, y, box: around(x, y, size), isTag: false };
  }

  /**
   * The nearest first.
   * @param {string} text
   * @param {Point} centre
   * @param {Size} size
   * @returns {Place[]}
   */
  function placesAround(text, centre, size) {
    const padded = { width: size.width + PADDING, height: size.height + PADDING };
    return REACHES.flatMap((reach) =>
      TURNS.map((turn) => {
        const x = centre.x + Math.cos(turn) * (reach + padded.width / 2);
        const y = centre.y + Math.sin(turn) * (reach + padded.height / 2);
        return { text, x, y, box: around(x, y, padded), isTag: true };
      }),
    );
  }

  chagas.nameRegions = (data, layout, { names, marker, hasKey, color, edgecolor }) => {
    const area = areaOf(layout);
    const font = { ...layout.font, size: layout.font.size - (layout.height < 300 ? 1 : 0), color };
    /** @type {(x: number, y: number) => Point} */
    const inPixels = (x, y) => ({ x: area.x.toPixel(x), y: area.y.toPixel(y) });
    const regions = names.map((name, index) => {
      const short = name.case && `<b>${name.case}</b>`;
      const lines = WIDTHS.map((width) => wrapped(name.words, font, width * font.size));
      return {
        colour: name.color,
        centre: inPixels(name.at[0], name.at[1]),
        path: data[index].x.map((x, point) => inPixels(x, data[index].y[point])),
        texts: [...new Set(lines)].map((words) => (short ? `${words}<br>${short}` : words)),
        short,
        /** @type {Place | undefined} */
        place: undefined,
      };
    });
    /** @type {Box[]} */
    const taken = [];
    /** @param {Place} place */
    const isFree = ({ box }) => holds(area, box) && !taken.some((other) => meet(box, other));

    /** @type {(region: (typeof regions)[number], texts: string[]) => Place | undefined} */
    const inside = ({ centre, path }, texts) =>
      texts
        .map((text) => placeInside(text, centre, sizeOf(text, font), area))
        .find((place) => isFree(place) && rimOf(place.box).every((point) => encloses(path, point)));

    // A tag covers neither the marker nor the point of a region that has no name yet.
    /** @type {(region: (typeof regions)[number], texts: string[]) => Place | undefined} */
    const tagged = ({ centre, short }, texts) => {
      const spared = [inPixels(marker[0], marker[1]), ...regions.filter(({ place }) => !place).map((each) => each.centre)];
      const isClear = (/** @type {Place} */ place) => !spared.some(({ x, y }) => meet(place.box, around(x, y, MARKER)));
      const isSmall = (/** @type {Size} */ { width, height }) =>
        width * height < LARGEST_TAG * (area.right - area.left) * (area.bottom - area.top);
      return texts
        .filter((text) => !hasKey || !short || text === short || isSmall(sizeOf(text, font)))
        .flatMap((text) => placesAround(text, centre, sizeOf(text, font)))
        .find((place) => isFree(place) && isClear(place));
    };

    // Where even a tag has no room the case stands alone, and the key under the map has the words.
    for (const isShort of [false, true]) {
      for (const find of [inside, tagged]) {
        for (const region of regions.filter(({ place, short }) => !place && (short || !isShort))) {
          region.place = find(region, isShort ? [region.short] : region.texts);
          if (region.place) taken.push(region.place.box);
        }
      }
    }

    /** @param {Point} point */
    const onPaper = ({ x, y }) => ({
      xref: "paper",
      yref: "paper",
      x: (x - area.left) / (area.right - area.left),
      y: (area.bottom - y) / (area.bottom - area.top),
    });
    layout.annotations = regions.flatMap(({ place, centre, colour }) => {
      if (!place) return [];
      const words = { text: place.text, font, xanchor: "center", yanchor: "middle" };
      if (!place.isTag) return { ...words, ...onPaper(place), showarrow: false };
      const pointer = { ax: place.x - centre.x, ay: place.y - centre.y, arrowhead: 6, arrowwidth: 1, arrowcolor: color };
      return { ...words, ...onPaper(centre), ...pointer, bgcolor: colour, bordercolor: edgecolor, borderpad: 2 };
    });
    const tags = regions.flatMap(({ place, centre }) => (place?.isTag ? { box: place.box, target: onPaper(centre) } : []));
    layout.meta = { tags };
    return taken;
  };
})();
