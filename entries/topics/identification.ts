export { type IdentifiedModel, type IdentifyModelOptions, identifyModel } from '@residua/operators';
