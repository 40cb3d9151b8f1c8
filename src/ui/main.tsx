import 'katex/dist/katex.min.css';
import 'uplot/dist/uPlot.min.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/setup.css';
import './styles/network.css';
import './styles/system.css';
import './styles/plots.css';
import './styles/equalize.css';
import './styles/room.css';
import './styles/transform.css';
import './styles/labs.css';
import { render } from 'preact';
import { startPlayer } from './audio/player.ts';
import { App } from './shell/App.tsx';
import { startWorkspace } from './workspace/persistence.ts';

void startWorkspace().then(() => {
  startPlayer();
  render(<App />, document.getElementById('app') as HTMLElement);
});
