// Imports that the plug-ins in build/ answer.
declare module '*?assemblyscript' {
  export const plain: string;
  export const fused: string;
}

declare module '*?worklet' {
  const script: string;
  export default script;
}
