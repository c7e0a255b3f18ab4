type Child = Node | string | false | null | undefined;

/** The only way in which the page makes elements. A string becomes a text node, so no name can turn into markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

export function button(text: string, onClick: () => void, label?: string): HTMLButtonElement {
  const made = element('button', '', text);
  if (label) Object.assign(made, { ariaLabel: label, title: label });
  made.addEventListener('click', onClick);
  return made;
}
