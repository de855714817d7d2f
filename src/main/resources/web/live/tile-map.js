// The map under a geographic network, from the tile server that the operator has named.
import { Map as LeafletMap, TileLayer } from "leaflet";

const PIXELS = 256;
const DEEPEST = 19;

/**
 * Leaflet only follows the drawing's camera. It stays at whole levels, as it drops all its tiles at
 * every other zoom, and the element is scaled for the rest.
 * @type {(template: string, credit: string) => Backdrop}
 */
export function tileMap(template, credit) {
  const element = Object.assign(document.createElement("div"), { className: "backdrop" });
  /** @type {LeafletMap | undefined} */
  let map;
  const still = {
    zoomControl: false,
    attributionControl: false,
    keyboard: false,
    fadeAnimation: false,
  };
  // Public tile servers refuse a request that does not say which site it is for.
  const tiles = new TileLayer(template, { maxZoom: DEEPEST, referrerPolicy: "origin" });
  return {
    element,
    credit,
    show([x, y], side) {
      const zoom = Math.log2(side / PIXELS);
      const level = Math.max(0, Math.min(DEEPEST, Math.round(zoom)));
      map ??= new LeafletMap(element, { ...still, trackResize: false }).addLayer(tiles);
      map.invalidateSize();
      map.setView(map.unproject([x * PIXELS, y * PIXELS], 0), level, { animate: false });
      element.style.scale = String(2 ** (zoom - level));
    },
  };
}
