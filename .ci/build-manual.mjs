// Renders the panel's pages of the manual, so that the panel can show them offline.
import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { createMarkdownRenderer } from 'vitepress'

const PAGES = ['devtools.md', 'devtools-editing.md']

/** The panel has none of the site's styles, pictures or other pages. */
function withoutSite({ renderer: { rules }, utils: { escapeHtml } }) {
  rules.fence = (tokens, index) => `<pre><code>${escapeHtml(tokens[index].content)}</code></pre>`
  rules.image = rules.link_open = () => ''
  rules.link_close = (tokens, index) => {
    const opening = tokens.slice(0, index).findLast((it) => it.type === 'link_open')
    const [page] = opening.attrGet('href').split('#')
    const isElsewhere = page.endsWith('.md') && !PAGES.includes(page)
    return isElsewhere ? ` <small>(${escapeHtml(posix.join('docs', page))})</small>` : ''
  }
}

export async function renderManual() {
  const markdown = await createMarkdownRenderer('docs', {
    highlight: (code) => code,
    anchor: { permalink: undefined },
    config: withoutSite,
  })
  const pages = PAGES.map((page) => markdown.render(readFileSync(`docs/${page}`, 'utf8')))
  return `<p><small>The whole manual, with its pictures, is in
<code>node_modules/vue-lifetimes/docs</code>.</small></p>${pages.join('')}`
}
