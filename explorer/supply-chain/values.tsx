import type { VNode } from 'preact';
import type { Value } from '../../client/index.js';
import type * as shapes from '../../client/supply-chain/shapes.js';
import { valueFormOf } from '../../family/supply-chain/value-text.js';
import { typedValue } from '../../files/values/typed.js';
import { Field, type Fields } from '../parts/forms.js';

export function isNumeric({ type }: shapes.PropertySchema): boolean {
  return type === 'int' || type === 'float';
}

/** Named by position, since a property's own name could clash with the form's other fields. */
export function ValueFields({
  schemas,
  creating = false,
}: {
  schemas: shapes.PropertySchema[];
  creating?: boolean;
}): VNode {
  return (
    <>
      {schemas.map((schema, position) => (
        <Field
          key={schema.name}
          label={schema.unit ? `${schema.name} (${schema.unit})` : schema.name}
          name={`value ${position}`}
          required={creating && schema.required}
          placeholder={valueFormOf(schema)}
        />
      ))}
    </>
  );
}

/** Leaves out the fields that are empty. */
export function valuesIn(fields: Fields, schemas: shapes.PropertySchema[]): Record<string, Value> {
  const entries = schemas.flatMap((schema, position): [string, Value][] => {
    const text = fields.text(`value ${position}`);
    const value = typedValue(schema, text);
    if (text === '') return [];
    if (value === undefined)
      throw new Error(`“${text}” does not fit ${schema.name}, which takes ${valueFormOf(schema)}.`);
    return [[schema.name, value]];
  });
  return Object.fromEntries(entries);
}

export function isOutOfRange(
  { minimum = '-Infinity', maximum = 'Infinity' }: shapes.PropertySchema,
  value: shapes.Value,
): boolean {
  return Number(value) < Number(minimum) || Number(value) > Number(maximum);
}
