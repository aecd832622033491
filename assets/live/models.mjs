// The server writes a module for each model from its definition, and serves them beside these.

/**
 * @param {string} name
 * @returns {Promise<LiveModel>}
 */
export async function loadModel(name) {
  const module = await import(`./models/${name}.mjs`);
  return module.default;
}
