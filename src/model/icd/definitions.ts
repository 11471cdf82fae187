// Defines and checks what a site configures for iCAT-X: linearizations, axes and entity types.

import { invalid } from '../errors.js';

export interface Linearization {
  id: string;
  uri: string;
  oldId: string | null;
  description: string;
  label: string;
  /** The entity that its tree starts at. */
  root: string;
  /** The id of the linearization that a telescopic one follows; null for a core one. */
  core: string | null;
  sortingCode: string;
}

export interface Axis {
  uri: string;
  tableLabel: string | null;
  scaleLabel: string | null;
}

export interface EntityType {
  id: string;
  /** The ids of the linearizations that a new entity has rows for, unless its parent has rows. */
  linearizations: string[];
  axes: string[];
  /** What a composite axis admits beside itself. */
  subAxes: Record<string, string[]>;
}

/** The first entity type is the default one. */
export interface Definitions {
  linearizations: Linearization[];
  axes: Axis[];
  entityTypes: EntityType[];
}

/** Finds it by id or IRI. An exact match wins over one that differs in case. */
export function findLinearization({ linearizations }: Definitions, name: string): Linearization | undefined {
  const wanted = name.toLowerCase();
  return (
    linearizations.find(({ id, uri }) => uri === name || id === name) ??
    linearizations.find(({ id, uri }) => id.toLowerCase() === wanted || uri.toLowerCase() === wanted)
  );
}

export function offeredAxes({ axes, subAxes }: EntityType): Set<string> {
  return new Set([...axes, ...Object.values(subAxes).flat()]);
}

export function checkDefinitions(definitions: Definitions): Definitions {
  const { linearizations, axes, entityTypes } = definitions;
  const known = new Set(axes.map(({ uri }) => uri));
  for (const [index, each] of linearizations.entries()) {
    if (
      findLinearization(definitions, each.id.toLowerCase()) !== each &&
      findLinearization(definitions, each.id) !== each
    )
      throw invalid(`linearizations[${index}].id: "${each.id}" is used twice`);
    if (findLinearization(definitions, each.uri) !== each)
      throw invalid(`linearizations[${index}].uri: ${each.uri} is used twice`);
    if (each.core !== null && !linearizations.some(({ id, core }) => id === each.core && core === null))
      throw invalid(`linearizations[${index}].core: "${each.core}" is not a core linearization`);
  }
  if (entityTypes.length === 0) throw invalid('entityTypes: at least one is needed');
  for (const [index, type] of entityTypes.entries()) {
    const unknown =
      [...offeredAxes(type)].find((axis) => !known.has(axis)) ??
      type.linearizations.find((id) => !findLinearization(definitions, id));
    if (unknown !== undefined) throw invalid(`entityTypes[${index}]: ${unknown} is not defined`);
  }
  return definitions;
}
