// Tests start the real command line and kernel, so those are built first.
export { buildNode as setup } from './build-node.js'
