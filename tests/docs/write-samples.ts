import { samples } from '../support/samples'
import { scratch } from '../support/vite'

export default (project) => project.provide('samples', scratch('samples', samples))
