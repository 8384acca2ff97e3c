/** The tab as one page. The build puts the bundled `app/` here. */
export const tabHtml: string = ''
