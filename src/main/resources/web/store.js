// The page's one state. All that is on the screen follows from it, and all that happens changes it.

/** @type {Answer<any>} */
export const NO_ANSWER = { value: null, question: null, error: null, pending: false, late: false };

export class Store {
  /** @type {State} */
  state = {
    address: {},
    steps: 0,
    paused: false,
    playing: false,
    pointed: null,
    unfolded: {},
    rearranged: 0,
    checked: null,
    awaited: null,
    offset: null,
    draft: null,
    remark: "",
    network: NO_ANSWER,
    scene: NO_ANSWER,
    map: NO_ANSWER,
    explanation: NO_ANSWER,
    changes: NO_ANSWER,
    found: NO_ANSWER,
    networks: NO_ANSWER,
    standing: NO_ANSWER,
    rejections: NO_ANSWER,
    endpoints: NO_ANSWER,
    roles: NO_ANSWER,
    allRoles: NO_ANSWER,
    recent: NO_ANSWER,
    range: NO_ANSWER,
  };
  /** @type {((state: State) => void)[]} */
  #listeners = [];
  #due = false;

  /** @param {Partial<State>} changes */
  set(changes) {
    const known = /** @type {Record<string, unknown>} */ (/** @type {unknown} */ (this.state));
    if (Object.entries(changes).every(([name, value]) => known[name] === value)) return;
    this.state = { ...this.state, ...changes };
    this.#notifySoon();
  }

  /**
   * Changes the address. A key that is given no value is removed.
   * @param {Address} changes
   */
  adjust(changes) {
    this.set({ address: { ...this.state.address, ...changes } });
  }

  /**
   * The same, as a step that Back undoes.
   * @param {Address} changes
   */
  go(changes) {
    this.adjust(changes);
    this.set({ steps: this.state.steps + 1 });
  }

  /**
   * Listeners are called in the order of subscribing, once for all the changes of a moment.
   * @param {(state: State) => void} listener
   */
  subscribe(listener) {
    this.#listeners.push(listener);
    this.#notifySoon();
  }

  #notifySoon() {
    if (this.#due) return;
    this.#due = true;
    queueMicrotask(() => {
      this.#due = false;
      for (const listener of this.#listeners) listener(this.state);
    });
  }
}

export const store = new Store();
