// Imports that the plug-ins in build/ answer.
declare module '*?assemblyscript' {
  const base64: string;
  export default base64;
}

declare module '*?worklet' {
  const script: string;
  export default script;
}
