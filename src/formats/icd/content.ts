// Reads the four JSON files in which iCAT-X keeps what is not in its OWL.

import { z } from 'zod';
import type { Amendment } from '../../model/import/hints.js';
import { isIri } from '../../model/rdf/uri.js';
import { readJsonAs } from '../json.js';
import type { Sink } from '../rdf/intake.js';
import { flag, rowFlag } from './flags.js';

const iri = z.string().trim().refine(isIri, 'this is not an IRI');
const iris = z.array(iri).default([]);

const linearizations = z
  .object({
    whoficEntityIri: iri,
    linearizationResiduals: z
      .object({
        suppressOtherSpecifiedResiduals: flag.nullish(),
        suppressUnspecifiedResiduals: flag.nullish(),
        otherSpecifiedResidualTitle: z.string().nullish(),
        unspecifiedResidualTitle: z.string().nullish(),
      })
      .nullish(),
    linearizationSpecifications: z
      .array(
        z
          .object({
            linearizationView: iri,
            linearizationParent: z.union([z.literal(''), iri]).nullish(),
            isIncludedInLinearization: rowFlag,
            isGrouping: rowFlag,
            isAuxiliaryAxisChild: rowFlag,
            codingNote: z.string().nullable().default(null),
          })
          .transform(({ linearizationView, linearizationParent, ...rest }) => ({
            ...rest,
            linearizationId: linearizationView,
            linearizationPathParent: linearizationParent ?? '',
          })),
      )
      .default([]),
  })
  .transform(
    (entity): Amendment => ({
      uri: entity.whoficEntityIri,
      changes: { ...entity.linearizationResiduals, linearizations: entity.linearizationSpecifications },
    }),
  );

const postcoordination = z
  .object({
    whoficEntityIri: iri,
    postcoordinationSpecifications: z.array(
      z
        .object({ linearizationView: iri, requiredAxes: iris, allowedAxes: iris, notAllowedAxes: iris })
        .transform(({ linearizationView, ...axes }) => ({ linearizationId: linearizationView, ...axes })),
    ),
  })
  .transform(({ whoficEntityIri, ...changes }): Amendment => ({ uri: whoficEntityIri, changes }));

const scales = z
  .object({
    whoficEntityIri: iri,
    scaleCustomizations: z.array(z.object({ postcoordinationAxis: iri, postcoordinationScaleValues: iris })),
  })
  .transform(({ whoficEntityIri, ...changes }): Amendment => ({ uri: whoficEntityIri, changes }));

const index = z.union([
  z.number(),
  z
    .string()
    .trim()
    .regex(/^-?\d+(\.\d+)?$/, 'this is not a number')
    .transform(Number),
]);

const order = z
  .object({ entityURI: iri, orderedChildren: z.array(z.object({ orderedChild: iri, orderedChildIndex: index })) })
  .transform(
    ({ entityURI, orderedChildren }): Amendment => ({
      uri: entityURI,
      changes: {},
      children: orderedChildren
        .sort((a, b) => a.orderedChildIndex - b.orderedChildIndex)
        .map(({ orderedChild }) => orderedChild),
    }),
  );

const content = z.object({
  whoficEntityLinearizationSpecification: z.array(linearizations).default([]),
  whoficEntityPostcoordinationSpecification: z.array(postcoordination).default([]),
  postcoordinationScaleCustomization: z.array(scales).default([]),
  orderedChildren: z.array(order).default([]),
});

export async function readContent(chunks: AsyncIterable<string>, sink: Sink): Promise<void> {
  for (const amendment of Object.values(await readJsonAs(chunks, content)).flat())
    sink.hint({ type: 'amendment', ...amendment });
}
