/** The parts of the API's replies that the page reads. /openapi.json has them in full. */

/** @typedef {{ lat: number, lon: number }} Point */
/** @typedef {{ code: string, status: number, detail?: string, field?: string, suggestion?: number }} Problem */
/** @typedef {Point & { name: string, kind: string, locality?: string, opening_hours?: string }} Place */
/** @typedef {{ id: string, delete_token: string, expires_at: string | null }} Receipt */
/** @typedef {{ state: string, result: Tours | null, error: Problem | null }} Job */

/**
 * @typedef {object} MapInfo
 * @property {{ south: number, west: number, north: number, east: number }} bounds
 * @property {Point} suggested_start
 * @property {string | null} data_date
 * @property {boolean} has_terrain
 * @property {{ name: string, description: string }[]} profiles
 * @property {Record<"max_distance_km" | "max_via_points" | "max_stops" | "max_job_s", number>} limits
 */

/**
 * @typedef {object} StopDetails
 * @property {string} [name]
 * @property {number} [weight]
 * @property {number} [visit_min]
 * @property {number} [visit_spread_min]
 * @property {number} [price]
 * @property {string} [opening_hours]
 */
/** @typedef {Point & StopDetails} Stop */

/** @typedef {{ features: Tour[] }} Tours */
/** @typedef {{ index: number, message: string }} Skipped */
/** @typedef {Tours & { skipped: Skipped[], summary: string, warnings: Warning[] }} Itinerary */
/** @typedef {{ type: "Feature", geometry: GeoJSON.LineString, properties: Properties }} Tour */

/**
 * @typedef {object} Properties
 * @property {number} distance_m
 * @property {number} duration_s
 * @property {number | null} ascent_m
 * @property {number | null} descent_m
 * @property {number} score
 * @property {{ status: string, gap: number | null }} solver
 * @property {number} [energy_wh]
 * @property {Breakdown} breakdown
 * @property {Highlight[]} highlights
 * @property {Instruction[]} instructions
 * @property {Warning[]} warnings
 * @property {Visit[]} [stops]
 * @property {string} [departure]
 * @property {number} [end_min]
 * @property {number} [on_time_probability]
 */

/**
 * @typedef {object} Breakdown
 * @property {Record<string, number>} way_type
 * @property {Record<string, number>} surface
 * @property {number} green_m
 * @property {number} water_m
 * @property {number} signed_route_m
 * @property {number} busy_m
 * @property {{ from_m: number, to_m: number, way_type: string, surface: string }[]} sections
 */

/** @typedef {{ kind: string, name: string | null, distance_m: number, position: number[] }} Highlight */
/** @typedef {{ maneuver: string, text: string, distance_m: number }} Instruction */
/** @typedef {{ code: string, message: string, length_m?: number, distance_m?: number }} Warning */

/**
 * @typedef {object} Visit
 * @property {number} index
 * @property {string | null} name
 * @property {number} arrive_min
 * @property {number} wait_min
 * @property {number} leave_min
 * @property {number} distance_m
 */

export {};
