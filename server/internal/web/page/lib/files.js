/** A message is at most 32 MiB, and the terms need some of that. */
const LARGEST_FILE = 32 * 2 ** 20 - 4096;

/**
 * A file's bytes as protobuf JSON wants them.
 * @param {File} file
 * @returns {Promise<string>}
 */
export function base64Of(file) {
  return new Promise((resolve, reject) => {
    if (file.size > LARGEST_FILE) {
      return reject(
        new Error(`${file.name} is larger than the 32 MiB that the server takes. Convert it with "paysched convert" first.`),
      );
    }
    const reader = new FileReader();
    reader.onload = () => resolve(/;base64,(.*)/.exec(String(reader.result))?.[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Is it a folder?`));
    reader.readAsDataURL(file);
  });
}

/**
 * @param {string} name
 * @param {unknown} instance
 */
export const instanceFile = (name, instance) => new File([JSON.stringify(instance)], name);
