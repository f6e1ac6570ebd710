// EPCIS 1.2 and 2.0 XML, in the shape that the JSON has, so that one reader serves both.
import { collectXml, type XmlElement } from '../bytes/xml.js';
import { fileFault } from '../errors.js';

const DOCUMENTS = /^(?:EPCISDocument|EPCISQueryDocument)$/;
const LISTS =
  /^(?:epcList|childEPCs|(?:in|out)putEPCList|\w*[qQ]uantityList|correctiveEventIDs|(?:source|destination|bizTransaction)List)$/;
const TYPED = /^(?:source|destination|bizTransaction)$/;
/** Version 1.2 wraps in these what 1.0 did not have. */
const WRAPPERS = /^(?:extension|baseExtension)$/;

function isEvent({ name, parent }: XmlElement): boolean {
  let list = parent;
  while (list?.name === 'extension') list = list.parent;
  return list ? list.name === 'EventList' && name.endsWith('Event') : /^[A-Z][a-z]+Event$/.test(name);
}

export async function xmlEvents(texts: AsyncIterable<string>): Promise<unknown[]> {
  const fields = new WeakMap<XmlElement, [name: string, value: unknown][]>();
  let isEpcis = false;
  const events = await collectXml(texts, (element) => {
    const { name, prefix, attributes, parent, text } = element;
    const own = fields.get(element) ?? [];
    isEpcis ||= name === 'EventList' || (!parent && DOCUMENTS.test(name));
    if (isEvent(element)) return { ...Object.fromEntries(own), type: name };
    // A user's extension may have any name, also one of the standard's.
    if (!parent || (prefix !== '' && prefix !== parent.prefix)) return undefined;
    const siblings = fields.get(parent) ?? [];
    fields.set(parent, siblings);
    if (WRAPPERS.test(name)) for (const field of own) siblings.push(field);
    else if (LISTS.test(name)) siblings.push([name, own.map(([, value]) => value)]);
    else if (TYPED.test(name)) siblings.push([name, { type: attributes.type, [name]: text.trim() }]);
    else siblings.push([name, own.length > 0 ? Object.fromEntries(own) : text.trim()]);
    return undefined;
  });
  if (!isEpcis && events.length === 0)
    throw fileFault(undefined, 'The XML is not EPCIS: it has no EventList.');
  return events;
}
