export { averageCrossSpectrum } from './correlation';
export * from './filtering';
export { kalmanCorrect, kalmanPredict } from './kalman';
export { rlsUpdate } from './rls';
