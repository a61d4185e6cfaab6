// What the server does not keep, the tab keeps for a reload.

/**
 * @template Value
 * @param {string} name
 * @returns {Value | undefined}
 */
export function recall(name) {
  return JSON.parse(sessionStorage.getItem(`paysched.${name}`) ?? "null") ?? undefined;
}

/**
 * @param {string} name
 * @param {unknown} value
 * @returns {boolean} Whether it fits.
 */
export function keep(name, value) {
  try {
    sessionStorage.setItem(`paysched.${name}`, JSON.stringify(value));
    return true;
  } catch {
    sessionStorage.removeItem(`paysched.${name}`); // an older value would mislead
    return false;
  }
}
