// What the site does to the manual's Markdown, which must also read well without it.
import type { MarkdownRenderer } from 'vitepress'

/** Gives each cell its column's name, which a phone shows in place of the table's head. */
export function nameCells(markdown: MarkdownRenderer): void {
  markdown.core.ruler.push('name-cells', ({ tokens }) => {
    let names: string[] = []
    let column = 0
    for (const [index, token] of tokens.entries()) {
      if (token.type === 'table_open') names = []
      if (token.type === 'tr_open') column = 0
      if (token.type === 'th_open')
        names.push(tokens[index + 1]!.children!.map((it) => it.content).join(''))
      if (token.type === 'td_open') token.attrSet('data-column', names[column++]!)
    }
  })
}

/** The README and the changelog are included from the folder above, so their links start with `docs/`. */
export function rebaseLinks(markdown: MarkdownRenderer): void {
  const { normalizeLink } = markdown
  markdown.normalizeLink = (url) => normalizeLink(url.replace(/^docs\//, '/'))
}

/** Marks the cells that hold a figure, such as "1.07 (0.95–1.10)", so that no line break splits it. */
export function keepNumbersWhole(markdown: MarkdownRenderer): void {
  markdown.core.ruler.push('keep-numbers-whole', ({ tokens }) => {
    for (const [index, token] of tokens.entries()) {
      if (token.type === 'td_open' && /^[\d.,()– ]+$/.test(tokens[index + 1]!.content))
        token.attrJoin('class', 'figure')
    }
  })
}

/** Each picture is taken four times: light and dark, for a wide screen and for a phone. */
export function adaptPictures(markdown: MarkdownRenderer): void {
  markdown.renderer.rules.image = (tokens, index) => {
    const token = tokens[index]!
    const name = token.attrGet('src')!.replace(/^.*images\/|\.png$/g, '')
    const picture = (theme: string, file: string): string =>
      `<picture class="${theme}-only">` +
      `<source media="(width < 640px)" srcset="/images/${file}-phone.png 2x">` +
      `<img src="/images/${file}.png" alt="${markdown.utils.escapeHtml(token.content)}" loading="lazy">` +
      '</picture>'
    return picture('light', name) + picture('dark', `${name}-dark`)
  }
}
