/** Turns charges into costs, so that duty rotates, and adds members that relieve weak ones. */
package io.backbone.internal.solver.battery;
