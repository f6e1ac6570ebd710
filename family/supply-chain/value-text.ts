import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import type { DataType, Value } from './values.js';
import type { PropertySchema } from './views.js';

const DECIMAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const FLOAT = new RegExp(`^${DECIMAL}$`);
const LOCATION = new RegExp(`^(${DECIMAL}) *, *(${DECIMAL})$`);

/** How a person writes a value of each type. */
const VALUE_FORMS: Record<DataType, string> = {
  bytes: 'hex, such as 00ff',
  string: 'text',
  int: 'a whole number of at most 64 bits, such as -18',
  float: 'a number with a decimal point or comma, such as 3.5',
  location: 'latitude,longitude in degrees, such as 59.91,10.75',
};

type Typed = Pick<PropertySchema, 'type' | 'decimals'>;

export function valueFormOf({ type, decimals }: Typed): string {
  return type === 'int' && decimals
    ? `a number with up to ${decimals} digits after its point`
    : VALUE_FORMS[type];
}

/** As a person reads it: with its decimal places, where that hides no digit, and its unit. */
export function showValue({ type, decimals = 0, unit }: Typed & { unit?: string }, value: Value): string {
  const text =
    typeof value === 'object' && !(value instanceof Uint8Array)
      ? formatValue(value).replace(',', ', ')
      : formatValue(value);
  const [whole, fraction = ''] = text.split('.');
  const padded =
    decimals > 0 && (type === 'int' || type === 'float') && !text.includes('e')
      ? `${whole}.${fraction.padEnd(decimals, '0')}`
      : text;
  return unit ? `${padded} ${unit}` : padded;
}

export function showRange({ minimum, maximum, unit }: PropertySchema): string | undefined {
  const range =
    minimum && maximum
      ? `${minimum} to ${maximum}`
      : minimum
        ? `at least ${minimum}`
        : maximum && `at most ${maximum}`;
  return range && unit ? `${range} ${unit}` : range;
}

/** Gives undefined if the text does not have the type's form. */
export function parseValue({ type, decimals = 0 }: Typed, text: string): Value | undefined {
  const trimmed = text.trim();
  switch (type) {
    case 'string':
      return text;
    case 'bytes':
      return /^[0-9a-f]*$/i.test(trimmed) && trimmed.length % 2 === 0 ? hexToBytes(trimmed) : undefined;
    case 'int': {
      if (decimals > 0)
        return new RegExp(`^[+-]?\\d{1,19}(\\.\\d{1,${decimals}}0{0,9})?$`).test(trimmed)
          ? trimmed.replace('+', '')
          : undefined;
      const int = /^[+-]?\d{1,19}$/.test(trimmed) ? BigInt(trimmed) : undefined;
      return int !== undefined && BigInt.asIntN(64, int) === int ? int : undefined;
    }
    case 'float':
      return FLOAT.test(trimmed) ? Number(trimmed) : undefined;
    case 'location': {
      const match = LOCATION.exec(trimmed);
      return match ? { latitude: Number(match[1]), longitude: Number(match[2]) } : undefined;
    }
  }
}

export function formatValue(value: Value): string {
  if (value instanceof Uint8Array) return bytesToHex(value);
  return typeof value === 'object' ? `${value.latitude},${value.longitude}` : String(value);
}
