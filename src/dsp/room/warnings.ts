/** What can spoil a measurement, and what to do about it. */
export const WARNINGS = {
  silence: 'The recording is silent. Check that the right microphone is chosen, and that it is not muted.',
  clipping: 'The microphone clipped. Turn the volume or the microphone’s gain down, and measure again.',
  dropout:
    'The sound dropped out or was disturbed, and could not be repaired. Close other programs, keep still, and measure again.',
  noise:
    'The sequence was barely heard above the noise. Turn the volume up, move closer or quieten the room, and measure again.',
  cut: 'The recording ends before the played signal does. Record for longer.',
};
