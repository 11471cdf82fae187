// Holds the path of this API apart, so that its routes can use it without an import cycle.

export const PREFIX = '/api/v1';
