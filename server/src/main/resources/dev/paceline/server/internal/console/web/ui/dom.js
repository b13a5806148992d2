// All markup is made here, of elements and text nodes. No string is ever parsed as HTML, and the
// Content-Security-Policy would refuse it.

const SVG = "http://www.w3.org/2000/svg";

/**
 * Makes an element, as in h("a.link", { href, onclick }, "text"). The attributes are optional.
 * Children may be nested in arrays; those that are null, undefined or false are left out.
 */
export function h(selector, ...content) {
  return build((tag) => document.createElement(tag), selector, content);
}

/** Like h, within an SVG image. */
export function svg(selector, ...content) {
  return build((tag) => document.createElementNS(SVG, tag), selector, content);
}

/** Replaces an element's children, which are given as to h. */
export function fill(element, ...children) {
  element.replaceChildren(...nodesOf(children));
}

/**
 * Makes an element like a freshly built one by changing only what differs, so that focus, selection
 * and scrolling survive a refresh. Of the event handlers, it carries over onclick and onchange.
 */
export function morph(element, wanted) {
  if (element.nodeName !== wanted.nodeName) {
    element.replaceWith(wanted);
  } else if (element instanceof Text) {
    if (element.data !== wanted.data) element.data = wanted.data;
  } else {
    copyAttributes(element, wanted);
    const children = [...wanted.childNodes];
    while (element.childNodes.length > children.length) element.lastChild.remove();
    children.forEach((child, index) => {
      const present = element.childNodes[index];
      if (present) morph(present, child);
      else element.append(child);
    });
  }
}

function copyAttributes(element, wanted) {
  for (const name of element.getAttributeNames()) {
    if (!wanted.hasAttribute(name)) element.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (element.getAttribute(name) === value) continue;
    if (name === "style") element.style.cssText = value;
    else element.setAttribute(name, value);
  }
  element.onclick = wanted.onclick;
  element.onchange = wanted.onchange;
}

function build(create, selector, content) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      element[name] = value;
    } else if (name === "style") {
      Object.entries(value).forEach(([property, setting]) => element.style.setProperty(property, setting));
    } else if (isPresent(value)) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  if (classes.length > 0) element.classList.add(...classes);
  fill(element, content);
  return element;
}

const isPresent = (value) => value != null && value !== false;
const nodesOf = (children) => children.flat(Infinity).filter(isPresent);
