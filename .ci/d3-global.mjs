// The page has d3 as a global, so its modules' tests need it as one.
globalThis.d3 = await import("d3");
