// The contract's terms and bases, as `make generate` copies them from the Go package internal/terms.

import catalogue from "./terms.json" with { type: "json" };

/** @typedef {(typeof catalogue.terms)[number]} Term */
/** @typedef {(typeof catalogue.bases)[number]} Basis */

export const { groups: GROUPS, terms: TERMS, bases: BASES } = catalogue;

/**
 * The first basis is the default.
 * @param {{basis: string}} terms
 * @returns {Basis}
 */
export const basisOf = ({ basis }) => BASES.find(({ id }) => id === basis) ?? BASES[0];

/**
 * Whether there are payment sets to choose from.
 * @param {{basis: string}} terms
 */
export const clientChooses = (terms) => basisOf(terms).chosen;

/** The basis on which the user gives the payments. */
export const DRAFT_BASIS = /** @type {Basis} */ (BASES.find(({ drafted }) => drafted));
