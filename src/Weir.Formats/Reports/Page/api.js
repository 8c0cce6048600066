/** A refusal by the server, with the sentence from its problem document. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** @param {string} token It lasts as long as the tab. */
export const keepToken = (token) => sessionStorage.setItem("token", token);

/**
 * @param {string} path
 * @param {RequestInit} request
 */
export async function ask(path, request = {}) {
  const token = sessionStorage.getItem("token");
  const answer = await fetch(`api/${path}`, { ...request, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (!answer.ok) {
    throw new Refusal(answer.status, (await answer.json()).detail);
  }

  return answer;
}

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
