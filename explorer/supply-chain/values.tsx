import type { VNode } from 'preact';
import type { Value } from '../../client/index.js';
import type * as shapes from '../../client/supply-chain/shapes.js';
import { parseValue, VALUE_FORMS } from '../../family/supply-chain/value-text.js';
import { Field, type Fields } from '../parts/forms.js';

export function showValue(_schema: shapes.PropertySchema, value: shapes.Value): string {
  return typeof value === 'object' ? `${value.latitude}, ${value.longitude}` : String(value);
}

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
      {schemas.map(({ name, type, required }, position) => (
        <Field
          key={name}
          label={name}
          name={`value ${position}`}
          required={creating && required}
          placeholder={VALUE_FORMS[type]}
        />
      ))}
    </>
  );
}

/** Leaves out the fields that are empty. */
export function valuesIn(fields: Fields, schemas: shapes.PropertySchema[]): Record<string, Value> {
  const entries = schemas.flatMap(({ name, type }, position): [string, Value][] => {
    const text = fields.text(`value ${position}`);
    const value = parseValue(type, text);
    if (text === '') return [];
    if (value === undefined)
      throw new Error(`“${text}” does not fit ${name}, which takes ${VALUE_FORMS[type]}.`);
    return [[name, value]];
  });
  return Object.fromEntries(entries);
}
