// What webpack.ts imports in a production build that asks for the devtools.
export { connect } from './connect'
