// Makes a stranger's HTML into a document that runs nothing and loads nothing.
import DOMPurify from 'dompurify';

/** What stops the addresses in style sheets, and whatever else the cleaning might miss. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'";
const BASE_STYLE = `body { margin: 16px; font: 14px/1.5 system-ui, sans-serif; overflow-wrap: break-word }
  img { max-width: 100% } a[title] { color: #0b66b8; text-decoration: underline dotted; cursor: help }`;
/** In a layer, so that it outranks the mail's own sheets. The page then turns the white to red. */
const NIGHT_STYLE = `@layer { * { background: black !important; color: white !important; scrollbar-color: gray black } }`;
const EMBEDDED_PICTURE = /^data:image\/(?:jpeg|png|gif|webp|bmp|avif);/i;

const CLEANING = {
  USE_PROFILES: { html: true },
  WHOLE_DOCUMENT: true,
  FORBID_TAGS: [
    'form',
    'input',
    'button',
    'select',
    'textarea',
    'audio',
    'video',
    'source',
    'track',
    'area',
    'template',
  ],
  FORBID_ATTR: ['srcset', 'background', 'poster', 'action', 'cite', 'autofocus', 'tabindex'],
};

/** `pictures` has the mail's own, as data URLs by content id. A link keeps its address only as a tooltip. */
export function harmlessDocument(html: string, pictures: Map<string, string>, isNight: boolean): string {
  const purifier = DOMPurify();
  purifier.addHook('afterSanitizeAttributes', (element) => {
    const [href, src] = [element.getAttribute('href'), element.getAttribute('src') ?? ''];
    if (href !== null) element.setAttribute('title', href);
    element.removeAttribute('href');
    const own = /^cid:/i.test(src) ? pictures.get(src.slice('cid:'.length)) : src;
    if (own !== undefined && EMBEDDED_PICTURE.test(own)) element.setAttribute('src', own);
    else element.removeAttribute('src');
  });
  const head = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><style>${BASE_STYLE}${isNight ? NIGHT_STYLE : ''}</style>`;
  return `<!doctype html>${head}${purifier.sanitize(html, CLEANING)}`;
}
