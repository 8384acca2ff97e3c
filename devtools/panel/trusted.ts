interface Policy {
  createHTML(html: string): string
}

declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy }

const asItIs: Policy = { createHTML: (html) => html }
let policy: Policy | undefined

function createPolicy(): Policy {
  try {
    return trustedTypes.createPolicy('vue-lifetimes', asItIs)
  } catch {
    // The browser has no Trusted Types, or the page allows only other policies.
    return asItIs
  }
}

/** For a page that requires Trusted Types. Only the panel's own markup comes here. */
export const trusted = (html: string): string => (policy ??= createPolicy()).createHTML(html)
