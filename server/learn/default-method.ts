/** The method that is used unless another is chosen. It stands apart from the registry so that pages can import it. */
export const DEFAULT_METHOD = 'auto';
