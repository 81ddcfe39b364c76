// The browser's own storage. It is IndexedDB, since a book may not fit in localStorage.

import { causeOf, say } from "./dom.js";

const STORE = "work";

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @returns {Promise<IDBDatabase>} */
function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("phifst", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} ask
 * @returns {Promise<any>}
 */
async function transact(mode, ask) {
  const transaction = (await (database ??= open())).transaction(STORE, mode);
  const request = ask(transaction.objectStore(STORE));
  // Without this, a reload just after a decision would abort the write.
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/**
 * What is stored under `key`. A browser that allows no storage has nothing stored.
 * @param {string} key
 */
export const load = (key) => transact("readonly", (store) => store.get(key)).catch(() => undefined);

/**
 * Stores `value`, or says on the page that it cannot.
 * @param {string} key
 * @param {unknown} value
 */
export async function save(key, value) {
  try {
    await transact("readwrite", (store) => store.put(value, key));
  } catch (error) {
    const cause = causeOf(error);
    say(
      "unsaved",
      `This browser does not keep your work (${cause}). Download it before you leave.`,
    );
  }
}
